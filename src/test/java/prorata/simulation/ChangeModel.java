package prorata.simulation;

import static prorata.simulation.Documents.object;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import tools.jackson.databind.node.ObjectNode;

/** Catalogue changes: proposed, approved, rejected and activated, each as a whole. */
final class ChangeModel {
    /**
     * One item of a proposal.
     *
     * @param splits null if they are left out; likewise {@code aliases} and {@code group}
     */
    private record Wish(Identifier id, int level, Splits splits, List<Identifier> aliases, String group) {
        Wish(Identifier id, int level, Splits splits, List<Identifier> aliases) {
            this(id, level, splits, aliases, null);
        }
    }

    private final Dice dice;
    private final Books books;
    private final RuleModel rules;
    private final ItemModel catalogue;
    private final Sample<Change> changes;
    private final List<Change> open = new ArrayList<>();

    ChangeModel(Dice dice, Books books, RuleModel rules, ItemModel catalogue) {
        this.dice = dice;
        this.books = books;
        this.rules = rules;
        this.catalogue = catalogue;
        this.changes = new Sample<>(dice);
    }

    Request propose() {
        Sale misplaced = dice.percent(15) ? saleThatTiersDependOn() : null;
        if (misplaced != null) {
            Splits other = misplaced.rule.equals(RuleModel.MARKET) ? new Splits.Own(rules.ownTerms()) : inTheMarket();
            return correct(new Wish(misplaced.item.id, Item.BOOK, other, null), misplaced.occurredAt);
        }
        if (!catalogue.items.isEmpty() && dice.percent(15)) {
            return correct(correction(), dice.restateFrom(books.now));
        }
        return propose(
                Stream.generate(this::wishes)
                        .limit(1 + dice.below(2))
                        .flatMap(List::stream)
                        .toList(),
                null);
    }

    private Request correct(Wish wish, Instant since) {
        return propose(List.of(wish), edit(wish).resplits() && books.hasCome(since) ? since : null);
    }

    private Request propose(List<Wish> wishes, Instant restateFrom) {

        List<ObjectNode> items = wishes.stream()
                .map(wish -> (wish.splits == null ? object() : wish.splits.json())
                        .setAll(object("id", wish.id, "aliases", wish.aliases, "group", wish.group)))
                .toList();
        String proposer = dice.pick(RuleModel.GOVERNORS);
        return new Request(
                proposer, "/catalogue-changes", object("items", items, "restate_from", restateFrom), 201, true, () -> {
                    Change change =
                            new Change(proposer, wishes.stream().map(this::edit).toList());
                    change.restateFrom = restateFrom;
                    if (change.count(Change.Edit::differs) == 0) {
                        change.applyAt(books.now);
                    }
                    return check(wishes, change).then(change, () -> {
                        changes.add(change);
                        open.add(change);
                    });
                });
    }

    Optional<Request> approve() {
        return decide(
                "/approve",
                "proposed",
                change -> ifSound(change).refuseIf(!change.state.equals("proposed"), "invalid_state"),
                change -> () -> {
                    add(change);
                    if (change.count(Change.Edit::resplits) == 0) {
                        change.applyAt(books.now);
                    } else {
                        change.state = "applying";
                        change.activatesAt = books.now.plus(RuleModel.COOLDOWN);
                    }
                });
    }

    Optional<Request> activate() {
        return decide("/activate", dice.pick(List.of("proposed", "applying")), this::ifSound, change -> () -> {
            if (change.state.equals("proposed")) {
                add(change);
            }
            apply(change, books.now);
        });
    }

    Optional<Request> reject() {
        return decide("/reject", dice.pick(List.of("proposed", "applying")), this::ifOpen, change -> () -> {
            books.reached.addIf(change.state.equals("applying"), Milestone.CHANGE_REJECTED_IN_ITS_COOLDOWN);
            change.state = "rejected";
            change.activatesAt = null;
        });
    }

    /** Those that can no longer be approved would in the end fill the limit on proposals. */
    List<Request> rejectionsOfOutdated() {
        return open.stream()
                .filter(change -> change.state.equals("proposed"))
                .filter(this::isOutdated)
                .map(change -> Request.action(
                        change.path() + "/reject",
                        object("reason", "outdated"),
                        () -> new Plan().then(change, () -> change.state = "rejected")))
                .toList();
    }

    void clockMoved() {
        for (Change change : open) {
            if (change.state.equals("applying") && books.hasCome(change.activatesAt)) {
                apply(change, change.activatesAt);
                books.reached.add(Milestone.CHANGE_APPLIED_AFTER_ITS_COOLDOWN);
            }
        }
        open.removeIf(change -> ifOpen(change).isRefused());
    }

    boolean willRestate() {
        return open.stream().anyMatch(change -> change.state.equals("applying") && change.restateFrom != null);
    }

    private void apply(Change change, Instant time) {
        change.applyAt(time);
        if (change.restateFrom != null) {
            books.journal.causes.add(change);
        }
    }

    private Optional<Request> decide(
            String verb, String likelyState, Function<Change, Plan> checks, Function<Change, Runnable> effect) {
        return changes.pickMostly(change -> change.state.equals(likelyState)).map(change -> {
            int proposer = RuleModel.GOVERNORS.indexOf(change.proposer);
            boolean alone = dice.percent(10);
            return Request.action(
                            change.path() + verb,
                            object("reason", verb.equals("/approve") ? null : "agreed"),
                            () -> checks.apply(change)
                                    .refuseIf(alone && !verb.equals("/reject"), "self_approval")
                                    .then(change, effect.apply(change)))
                    .by(RuleModel.GOVERNORS.get(alone ? proposer : 1 - proposer));
        });
    }

    private Plan ifOpen(Change change) {
        return new Plan().refuseIf(!List.of("proposed", "applying").contains(change.state), "invalid_state");
    }

    private Plan ifSound(Change change) {
        boolean outdated = change.state.equals("proposed") && isOutdated(change);
        books.reached.addIf(outdated, Milestone.CHANGE_OUTDATED_BY_ANOTHER);
        return ifOpen(change).refuseIf(outdated, "invalid_state");
    }

    private boolean isOutdated(Change change) {
        return change.edits.stream()
                .anyMatch(edit -> takesAnothers(change, edit)
                        || edit.dropped().stream().anyMatch(alias -> namesAnother(alias, edit.item()))
                        || (edit.resplits()
                                && !present(edit.item())
                                        .meaning()
                                        .equals(edit.before().meaning())));
    }

    private boolean takesAnothers(Change change, Change.Edit edit) {
        return edit.added().stream().anyMatch(added -> namesAnother(added, edit.item()) && !change.drops(added));
    }

    private boolean namesAnother(Identifier identifier, Item item) {
        return !catalogue.owners.getOrDefault(identifier, item).equals(item);
    }

    private Splits present(Item item) {
        return item.splitsAt(books.now, books.now);
    }

    private Plan check(List<Wish> wishes, Change change) {
        Plan plan = new Plan();
        Set<Identifier> claimed = new HashSet<>();
        for (int i = 0; i < wishes.size(); i++) {
            Wish wish = wishes.get(i);
            Change.Edit edit = change.edits.get(i);
            List<Identifier> aliases = wish.aliases == null ? edit.item().aliases : wish.aliases;
            Stream.concat(Stream.of(wish.id), aliases.stream())
                    .forEach(identifier -> plan.refuseIf(!claimed.add(identifier), "invalid_item"));
            plan.refuseIf(takesAnothers(change, edit), "invalid_item")
                    .refuseIf(
                            wish.splits instanceof Splits.Shared shared
                                    && rules.inForce(shared.rule(), books.now) == null,
                            "unknown_rule");
        }
        return plan;
    }

    private Change.Edit edit(Wish wish) {
        Item item = catalogue.owners.get(wish.id);
        if (item == null || !item.id.equals(wish.id)) {
            List<Identifier> identifiers =
                    Stream.concat(Stream.of(wish.id), wish.aliases.stream()).toList();
            return new Change.Edit(
                    new Item(wish.id, wish.level), null, wish.splits, identifiers, List.of(), wish.group);
        }
        Splits before = present(item);
        List<Identifier> aliases = wish.aliases == null ? item.aliases : wish.aliases;
        return new Change.Edit(
                item,
                before,
                wish.splits == null || wish.splits.meaning().equals(before.meaning()) ? null : wish.splits,
                aliases.stream().filter(alias -> !item.aliases.contains(alias)).toList(),
                item.aliases.stream().filter(alias -> !aliases.contains(alias)).toList(),
                Objects.equals(wish.group, item.group) ? null : wish.group);
    }

    /** All but new splits for existing items takes effect here. */
    private void add(Change change) {
        catalogue.hasGrown = true;
        for (Change.Edit edit : change.edits) {
            edit.item().aliases.removeAll(edit.dropped());
            edit.dropped().forEach(catalogue.owners::remove);
        }
        for (Change.Edit edit : change.edits) {
            Item item = edit.item();
            for (Identifier added : edit.added()) {
                books.reached.addIf(change.drops(added), Milestone.ALIAS_MOVED_TO_ANOTHER_ITEM);
                if (catalogue.owners.put(added, item) == null && !added.equals(item.id)) {
                    item.aliases.add(added);
                }
            }
            if (edit.isNew()) {
                catalogue.items.add(item);
            }
            if (edit.group() != null) {
                item.group = edit.group();
            }
            if (edit.after() != null) {
                item.revisions.add(new Item.Revision(change, edit.after()));
            }
            if (edit.resplits()) {
                catalogue.newlySplit = item;
            }
        }
    }

    /** A new item, other splits, the same splits, one more alias, or an alias that moves. */
    private List<Wish> wishes() {
        int kind = catalogue.items.size() < 3 ? 0 : dice.below(12);
        if (kind < 4) {
            Identifier id = catalogue.newIdentifier();
            int level = dice.below(Item.BOOK + 1);
            List<Identifier> aliases = Stream.generate(catalogue::freeIdentifier)
                    .limit(dice.below(2))
                    .filter(alias -> !alias.equals(id))
                    .toList();
            return List.of(new Wish(id, level, splits(id, level), aliases, dice.maybe(60, dice.pick(Item.GROUPS))));
        }
        Item item =
                catalogue.newlySplit != null && dice.percent(30) ? catalogue.newlySplit : dice.pick(catalogue.items);
        if (kind < 8) {
            return List.of(new Wish(
                    item.id,
                    item.level,
                    kind == 7 ? present(item) : splits(item.id, item.level),
                    null,
                    dice.maybe(25, dice.pick(Item.GROUPS))));
        }
        List<Item> givers = catalogue.items.stream()
                .filter(other -> !other.aliases.isEmpty())
                .toList();
        if (kind < 10 || givers.isEmpty()) {
            return List.of(withAlias(item, dice.percent(20) ? catalogue.anyIdentifier() : catalogue.newIdentifier()));
        }
        Item giver = dice.pick(givers);
        return List.of(
                withAlias(item, giver.aliases.get(0)),
                new Wish(
                        giver.id,
                        giver.level,
                        null,
                        giver.aliases.stream().skip(1).toList()));
    }

    /** Other splits for an item that has sold, if one is at hand. */
    private Wish correction() {
        Item item = Stream.generate(() -> dice.pick(catalogue.items))
                .limit(3)
                .max(Comparator.comparingInt(each -> each.sales.size()))
                .orElseThrow();
        return new Wish(item.id, item.level, splits(item.id, item.level), null);
    }

    /** The latest that would have others split again, by joining or leaving the market's rule. Null if there is none. */
    private Sale saleThatTiersDependOn() {
        return catalogue.items.stream()
                .filter(item -> item.level == Item.BOOK)
                .flatMap(item -> item.sales.stream())
                .filter(sale -> books.journal.precedesACrossing(sale, RuleModel.MARKET))
                .max(Comparator.comparing(sale -> sale.occurredAt))
                .orElse(null);
    }

    private Splits inTheMarket() {
        return new Splits.Shared(RuleModel.MARKET, Map.of("seller", dice.payee()));
    }

    private static Wish withAlias(Item item, Identifier alias) {
        List<Identifier> aliases = Stream.concat(item.aliases.stream(), Stream.of(alias))
                .distinct()
                .filter(each -> !each.equals(item.id))
                .toList();
        return new Wish(item.id, item.level, null, aliases);
    }

    private Splits splits(Identifier id, int level) {
        if (level == Item.BOOK) {
            return dice.percent(40)
                    ? inTheMarket()
                    : new Splits.Own(
                            dice.percent(75) ? rules.withTiers(rules.ownTerms(), "item:" + id) : rules.ownTerms());
        }
        List<Item> lower =
                catalogue.items.stream().filter(item -> item.level < level).toList();
        if (!lower.isEmpty() && dice.percent(80)) {
            return new Splits.Mean(
                    Stream.generate(() -> dice.pick(lower)).limit(3).distinct().toList());
        }
        if (dice.percent(60)) {
            return new Splits.Own(rules.ownTerms());
        }
        return new Splits.Shared("label", dice.percent(30) ? Map.of() : Map.of("referrer", dice.payee()));
    }
}
