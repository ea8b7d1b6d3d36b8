package prorata.simulation;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import prorata.support.Client;

/** The catalogue as it stands: which item an identifier names, and how its sales are split. */
final class ItemModel {
    final List<Item> items = new ArrayList<>();
    final Map<Identifier, Item> owners = new HashMap<>();

    /** Those that rows have waited for, the latest last. */
    final List<Identifier> wanted = new ArrayList<>();

    /** The one whose splits were last changed, which is sold more often. */
    Item newlySplit;

    /** An item or alias has come since the timers ran, so rows that waited may be about to post. */
    boolean hasGrown;

    private final Dice dice;
    private final Books books;
    private final Wire wire;
    private final RuleModel rules;

    ItemModel(Dice dice, Books books, Wire wire, RuleModel rules) {
        this.dice = dice;
        this.books = books;
        this.wire = wire;
        this.rules = rules;
    }

    /** Among those in use and the next few. */
    Identifier anyIdentifier() {
        return new Identifier(dice.below(owners.size() + 3));
    }

    /** One of the first few that name nothing, so that proposals often compete for it. */
    Identifier freeIdentifier() {
        int skipped = dice.below(4);
        for (int number = 0; ; number++) {
            if (!owners.containsKey(new Identifier(number)) && skipped-- == 0) {
                return new Identifier(number);
            }
        }
    }

    /** Mostly one that rows have lately waited for. */
    Identifier newIdentifier() {
        wanted.removeIf(owners::containsKey);
        return wanted.isEmpty() || dice.percent(25)
                ? freeIdentifier()
                : wanted.get(wanted.size() - 1 - dice.below(Math.min(3, wanted.size())));
    }

    Identifier sold() {
        return newlySplit != null && dice.percent(25) ? newlySplit.id : anyIdentifier();
    }

    Subject anySubject() {
        return subject(sold(), dice.percent(15) ? Map.of("seller", dice.payee()) : Map.of());
    }

    Subject subject(Identifier identifier, Map<String, String> roles) {
        return new Subject("item", identifier.spelt(dice), roles, (plan, time) -> {
            Item item = owners.get(identifier);
            plan.refuseIf(item == null, "unknown_item");
            books.reached.addIf(item != null && !item.id.equals(identifier), Milestone.ITEM_NAMED_BY_AN_ALIAS);
            return item == null ? null : place(plan, item, roles, time);
        });
    }

    /** In order of id. */
    List<Item> inGroup(String group) {
        return items.stream()
                .filter(item -> group.equals(item.group))
                .sorted(Comparator.comparing(item -> item.id.toString()))
                .toList();
    }

    Optional<String> read() {
        Identifier identifier = anyIdentifier();
        Item item = owners.get(identifier);
        Wire.Response response =
                wire.get("/items/" + Client.encode(identifier.spelt(dice))).expect(item == null ? 404 : 200);
        if (item == null) {
            return Optional.of("not_found");
        }
        Documents.requireMatch(item.expected(books), response.json());
        return Optional.of(Referee.DONE);
    }

    Subject.Placement place(Plan plan, Item item, Map<String, String> given, Instant time) {
        Splits splits = item.splitsAt(time, books.now);
        books.reached.addIf(
                !splits.equals(item.splitsAt(books.now, books.now)), Milestone.ITEM_SOLD_UNDER_FORMER_SPLITS);
        Map<String, String> roles = new TreeMap<>(given);
        Version version;
        if (splits instanceof Splits.Shared shared) {
            roles.putAll(shared.roles());
            version = rules.inForce(shared.rule(), time);
            books.reached.addIf(!roles.entrySet().containsAll(given.entrySet()), Milestone.ITEM_KEPT_ITS_ROLE);
        } else {
            version = new Version("item:" + item.id, null, termsOf(splits, time), null, null);
        }
        version.checkRoles(plan, roles);
        return new Subject.Placement(
                version, roles, item, given, deciders(item, time).toList());
    }

    private Stream<Thing> deciders(Item item, Instant time) {
        Item.Revision revision = item.revisionAt(time, books.now);
        Stream<Thing> inner = revision.splits() instanceof Splits.Mean mean
                ? mean.items().stream().flatMap(each -> deciders(each, time))
                : Stream.ofNullable(
                        revision.splits() instanceof Splits.Shared shared ? rules.inForce(shared.rule(), time) : null);
        return Stream.concat(Stream.of(revision.change()), inner);
    }

    /** A role that the item fills is that payee's. */
    private Version.Terms termsOf(Splits splits, Instant time) {
        if (splits instanceof Splits.Own own) {
            return own.terms();
        }
        if (splits instanceof Splits.Shared shared) {
            return rules.inForce(shared.rule(), time).terms.filledBy(shared.roles());
        }
        List<Version.Terms> contained = new ArrayList<>();
        for (Item item : ((Splits.Mean) splits).items()) {
            Splits inner = item.splitsAt(time, books.now);
            books.reached.addIf(inner instanceof Splits.Mean, Milestone.MEAN_OF_A_MEAN);
            books.reached.addIf(inner instanceof Splits.Shared, Milestone.MEAN_OF_A_SHARED_RULE);
            books.reached.addIf(!inner.equals(item.revisions.get(0).splits()), Milestone.MEAN_OF_CHANGED_SPLITS);
            contained.add(termsOf(inner, time));
        }
        return meanOf(contained);
    }

    private static Version.Terms meanOf(List<Version.Terms> contained) {
        long common = Version.Terms.commonTotal(contained);
        Map<Version.Share, Long> weights = new LinkedHashMap<>();
        for (Version.Terms terms : contained) {
            terms.shares()
                    .forEach(share ->
                            weights.merge(share.weighing(0), share.weight() * (common / terms.total()), Long::sum));
        }
        return new Version.Terms(
                Version.Share.weighing(weights),
                common * contained.size(),
                List.of(),
                contained.stream()
                        .map(Version.Terms::holdOrDefault)
                        .max(Comparator.naturalOrder())
                        .orElseThrow(),
                Version.Rounding.PAYEE,
                null);
    }
}
