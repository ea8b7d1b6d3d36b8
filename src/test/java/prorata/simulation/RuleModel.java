package prorata.simulation;

import static prorata.simulation.Documents.object;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Governance with one approval and a cooldown, and which version is in force when. */
final class RuleModel {
    static final List<String> GOVERNORS = List.of("first governor", "second governor");
    static final String MARKET = "market/EU";
    static final Duration COOLDOWN = Duration.ofDays(2);
    private static final int MAX_OPEN = 20;
    /** Every version of the rule at an index has that many of the roles. */
    private static final List<String> NAMES = List.of("co-op", "label", MARKET);

    private static final List<String> ROLES = List.of("referrer", "seller");

    private static final class Versions {
        final NavigableMap<Instant, Version> inForce = new TreeMap<>();
        final List<Version> open = new ArrayList<>();
        Version first;
        int count;
    }

    private final Dice dice;
    private final Books books;
    private final Map<String, Versions> rules = new TreeMap<>();
    private final Sample<Version> versions;
    private final List<Version> changedByClock = new ArrayList<>();

    RuleModel(Dice dice, Books books) {
        this.dice = dice;
        this.books = books;
        this.versions = new Sample<>(dice);
        NAMES.forEach(name -> rules.put(name, new Versions()));
    }

    Subject anySubject() {
        int index = dice.below(NAMES.size());
        Map<String, String> roles = new TreeMap<>();
        for (int i = 0; i < ROLES.size(); i++) {
            if (dice.percent(i >= index ? 1 : i == 0 ? 50 : 95)) {
                roles.put(ROLES.get(i), dice.payee());
            }
        }
        return subject(NAMES.get(index), roles);
    }

    Subject subject(String rule, Map<String, String> roles) {
        return new Subject("rule", rule, roles, (plan, time) -> {
            Version version = inForce(rule, time);
            plan.refuseIf(version == null, "unknown_rule");
            if (version != null) {
                version.checkRoles(plan, roles);
            }
            return new Subject.Placement(version, roles, null);
        });
    }

    /** The version for a sale of that time; null if the rule has none. */
    Version inForce(String name, Instant time) {
        Versions rule = rules.get(name);
        Map.Entry<Instant, Version> found =
                time.isBefore(books.now) ? rule.inForce.floorEntry(time) : rule.inForce.lastEntry();
        return found == null ? rule.first : found.getValue();
    }

    /** Sound ones with no roles, for an item. */
    Version.Terms ownTerms() {
        return terms(0, 0, Version.Rounding.PAYEE);
    }

    Request propose() {
        int index = dice.below(NAMES.size());
        String name = NAMES.get(index);
        Version.Terms terms = terms(
                index,
                dice.percent(3) ? 1 : 0,
                dice.percent(40) ? Version.Rounding.CARRY : dice.pick(List.of(Version.Rounding.values())));
        String proposer = dice.pick(GOVERNORS);
        Instant effectiveAt = dice.maybe(30, books.now.plus(dice.span().multipliedBy(dice.below(6) - 1)));
        Versions rule = rules.get(name);
        return new Request(
                proposer,
                "/rules",
                terms.json().setAll(object("name", name, "effective_at", effectiveAt)),
                201,
                false,
                () -> {
                    Version version = new Version(name, rule.count + 1, terms, proposer, effectiveAt);
                    return new Plan()
                            .refuseIf(!terms.sumsToOne(), "invalid_rule")
                            .refuseIf(rule.open.size() >= MAX_OPEN, "limit_reached")
                            .then(version, () -> {
                                rule.count++;
                                rule.open.add(version);
                                versions.add(version);
                            });
                });
    }

    Optional<Request> approve() {
        String principal = dice.pick(GOVERNORS);
        return versions.pickMostly(version -> version.state.equals("proposed") && !version.proposer.equals(principal))
                .map(version -> Request.action(
                                version.path() + "/approve",
                                object(),
                                () -> new Plan()
                                        .refuseIf(principal.equals(version.proposer), "self_approval")
                                        .refuseIf(!version.state.equals("proposed"), "invalid_state")
                                        .then(version, () -> schedule(version)))
                        .by(principal));
    }

    Optional<Request> activate() {
        String principal = dice.pick(GOVERNORS);
        return versions.pick()
                .map(version -> Request.action(
                                version.path() + "/activate",
                                object("reason", "urgent"),
                                () -> ifOpen(version)
                                        .refuseIf(principal.equals(version.proposer), "self_approval")
                                        .then(version, () -> start(version, books.now)))
                        .by(principal));
    }

    Optional<Request> reject() {
        return versions.pick()
                .map(version -> Request.action(
                        version.path() + "/reject",
                        object("reason", "unfair"),
                        () -> ifOpen(version).then(version, () -> close(version))));
    }

    /** A version is in force from its time, however late its timer is. */
    void clockMoved() {
        for (Versions rule : rules.values()) {
            rule.open.stream()
                    .filter(version -> books.hasCome(version.startsAt))
                    .min(Comparator.comparing(version -> version.startsAt))
                    .ifPresent(due -> {
                        changedByClock.addAll(rule.open);
                        changedByClock.add(rule.inForce.lastEntry().getValue());
                        start(due, due.startsAt);
                    });
        }
        changedByClock.forEach(version -> version.awaitsTimer = true);
    }

    void timersRan() {
        changedByClock.forEach(version -> version.awaitsTimer = false);
        changedByClock.clear();
    }

    private Plan ifOpen(Version version) {
        return new Plan().refuseIf(!rules.get(version.name).open.contains(version), "invalid_state");
    }

    private void schedule(Version version) {
        if (rules.get(version.name).first == null) {
            start(version, books.now);
        } else {
            version.state = "approved";
            version.startsAt = Collections.max(List.of(books.now.plus(COOLDOWN), books.orNow(version.effectiveAt)));
        }
    }

    /** Never before the version that it follows. The other proposals lapse, since their base is gone. */
    private void start(Version version, Instant wanted) {
        Versions rule = rules.get(version.name);
        version.startsAt = wanted;
        if (rule.first == null) {
            rule.first = version;
        } else {
            rule.inForce.lastEntry().getValue().state = "superseded";
            version.startsAt = Collections.max(List.of(wanted, rule.inForce.lastKey()));
        }
        version.state = "active";
        rule.inForce.put(version.startsAt, version);
        rule.open.remove(version);
        List.copyOf(rule.open).forEach(this::close);
    }

    private void close(Version version) {
        version.state = "rejected";
        version.startsAt = null;
        rules.get(version.name).open.remove(version);
    }

    /** @param excess by which the weights exceed their total */
    private Version.Terms terms(int roles, int excess, Version.Rounding rounding) {
        int count = Math.max(1, roles + dice.below(4));
        long total = dice.pick(List.of(100L, 100L, 6L, 7L, 9973L));
        List<Version.Share> shares = new ArrayList<>();
        long left = total + excess;
        for (int i = 0; i < count; i++) {
            long weight = i == count - 1 ? left : dice.upTo(left - (count - 1 - i));
            left -= weight;
            String role = i < roles ? ROLES.get(i) : null;
            shares.add(new Version.Share(role, "seller".equals(role) ? null : dice.payee(), weight));
        }
        List<Version.Fee> fees = Stream.generate(() -> new Version.Fee(dice.payee(), dice.coin(), dice.upTo(60)))
                .limit(dice.below(3))
                .toList();
        Duration hold = dice.percent(30) ? Duration.ZERO : dice.maybe(70, dice.span());
        return new Version.Terms(shares, total, fees, hold, rounding);
    }
}
