package prorata.simulation;

import static prorata.simulation.Documents.object;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Governance with one approval and a cooldown, and which version is in force when. */
final class RuleModel {
    static final List<String> GOVERNORS = List.of("first governor", "second governor");
    static final String MARKET = "market/EU";
    static final Duration COOLDOWN = Duration.ofDays(2);
    private static final int MAX_OPEN = 20;
    private static final List<Duration> RESERVE_TIMES =
            List.of(Duration.ofHours(1), Duration.ofDays(3), Duration.ofDays(10));
    /** Every version of the rule at an index has that many of the roles. */
    static final List<String> NAMES = List.of("co-op", "label", MARKET);

    private static final List<String> ROLES = List.of("referrer", "seller");

    private static final class Versions {
        /** In order of start. */
        final List<Version> started = new ArrayList<>();

        final List<Version> open = new ArrayList<>();
        int count;

        Version latest() {
            return started.get(started.size() - 1);
        }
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
            return new Subject.Placement(version, roles, null, roles, Collections.singletonList(version));
        });
    }

    /** The version for a sale of that time; null if the rule has none. */
    Version inForce(String name, Instant time) {
        List<Version> started = rules.get(name).started;
        for (int i = started.size() - 1; i >= 0; i--) {
            Version version = started.get(i);
            if (i == 0
                    || !time.isBefore(books.now)
                    || !time.isBefore(version.startsAt)
                    || (version.restateFrom != null && !time.isBefore(version.restateFrom))) {
                return version;
            }
        }
        return null;
    }

    boolean willRestate() {
        return rules.values().stream()
                .flatMap(rule -> rule.open.stream())
                .anyMatch(version -> version.startsAt != null && version.restateFrom != null);
    }

    /** Sound ones with no roles, for an item. */
    Version.Terms ownTerms() {
        return terms(0, 0, Version.Rounding.PAYEE);
    }

    /** Steps a little below and above where the rule's total stands, so that sales cross them. */
    Version.Terms withTiers(Version.Terms base, String name) {
        Coin coin = dice.maybe(60, dice.coin());
        long unit = coin == null ? 10 : coin.inFinest();
        long stride = coin == null ? 12 : coin == Coin.ROYALTY && dice.percent(70) ? 2_000_000 : 40_000;
        long opening = dice.percent(70) ? 0 : dice.upTo(stride);
        long from = Math.max(0, books.journal.totals.of(name, coin) / unit - dice.upTo(2 * stride)) + opening;
        int roles = (int)
                base.shares().stream().filter(share -> share.role() != null).count();
        List<Tiers.Step> steps = new ArrayList<>();
        for (int i = dice.below(10); i >= 0; i--) {
            from += dice.upTo(stride);
            steps.add(new Tiers.Step(from * unit, shares(roles, base.total())));
        }
        return new Version.Terms(
                base.shares(),
                base.total(),
                base.fees(),
                base.hold(),
                base.rounding() == Version.Rounding.CARRY ? Version.Rounding.PAYEE : base.rounding(),
                new Tiers(coin, opening * unit, steps));
    }

    Request propose() {
        int index = dice.below(NAMES.size());
        String name = NAMES.get(index);
        Version.Terms base = terms(
                index,
                dice.percent(3) ? 1 : 0,
                dice.percent(40) ? Version.Rounding.CARRY : dice.pick(List.of(Version.Rounding.values())));
        // Albums contain the label's items, which tiers would forbid.
        Version.Terms terms = !name.equals("label") && dice.percent(45) ? withTiers(base, name) : base;
        Instant restateFrom = rules.get(name).started.isEmpty() ? null : dice.maybe(30, dice.restateFrom(books.now));
        String proposer = dice.pick(GOVERNORS);
        Instant effectiveAt = dice.maybe(30, books.now.plus(dice.span().multipliedBy(dice.below(6) - 1)));
        Versions rule = rules.get(name);
        return new Request(
                proposer,
                "/rules",
                terms.json().setAll(object("name", name, "effective_at", effectiveAt, "restate_from", restateFrom)),
                201,
                false,
                () -> {
                    Version version = new Version(name, rule.count + 1, terms, proposer, effectiveAt);
                    version.restateFrom = restateFrom;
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
                        changedByClock.add(rule.latest());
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
        if (rules.get(version.name).started.isEmpty()) {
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
        if (!rule.started.isEmpty()) {
            rule.latest().state = "superseded";
            version.startsAt = Collections.max(List.of(wanted, rule.latest().startsAt));
        }
        version.state = "active";
        rule.started.add(version);
        if (version.restateFrom != null) {
            books.journal.causes.add(version);
        }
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
        long total = dice.pick(List.of(100L, 100L, 6L, 7L, 9973L));
        List<Version.Share> shares = shares(roles, total + excess);
        List<Version.Fee> fees = Stream.generate(() -> new Version.Fee(dice.payee(), dice.coin(), dice.upTo(60)))
                .limit(dice.below(3))
                .toList();
        Duration hold = dice.percent(30) ? Duration.ZERO : dice.maybe(70, dice.span());
        return new Version.Terms(shares, total, fees, hold, rounding, null);
    }

    private List<Version.Share> shares(int roles, long total) {
        int count = Math.max(1, roles + dice.below(4));
        List<Version.Share> shares = new ArrayList<>();
        long left = total;
        for (int i = 0; i < count; i++) {
            long weight = i == count - 1 ? left : dice.upTo(left - (count - 1 - i));
            left -= weight;
            String role = i < roles ? ROLES.get(i) : null;
            Version.Reserve reserve =
                    dice.percent(20) ? new Version.Reserve(dice.upTo(99), dice.pick(RESERVE_TIMES)) : null;
            shares.add(new Version.Share(role, "seller".equals(role) ? null : dice.payee(), weight, reserve));
        }
        return shares;
    }
}
