package prorata.ledger.catalogue;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import prorata.ledger.governance.Roles;
import prorata.ledger.governance.Rules;
import prorata.ledger.governance.Terms;
import prorata.ledger.journal.Assets;
import prorata.platform.store.Store;
import prorata.platform.store.View;
import prorata.platform.value.Name;
import prorata.refusal.Code;
import prorata.refusal.Refusal;

/** Compares one request's items with the catalogue, a few hundred to a read, and finds every fault. It writes nothing. */
final class ChangePlanner {
    private static final int ITEMS_PER_READ = 200;
    /** A short request can name large items, and all of them are held in the heap. */
    private static final int MAX_PRESENT_LINES = 350_000;

    private final Store store;
    private final Catalogue catalogue;
    private final Rules rules;
    private final Assets assets;
    private final List<Item> items;
    private final @Nullable Instant restateFrom;
    private final boolean backdates;
    private final SortedMap<Integer, Difference> planned = new TreeMap<>();
    private final SortedMap<Integer, ItemFault> faults = new TreeMap<>();
    /** Which of the request's items has each key once the change has applied. */
    private final Map<ItemKey, Integer> claims = new HashMap<>();

    private final Set<ItemKey> dropped = new HashSet<>();

    private long presentLines;

    /** @param backdates whether splits that are already in force count as new, for an item that has had others since {@code restate_from} */
    ChangePlanner(
            Store store, Catalogue catalogue, Rules rules, Assets assets, ChangeRequest request, boolean backdates) {
        this.store = store;
        this.catalogue = catalogue;
        this.rules = rules;
        this.assets = assets;
        this.items = request.items();
        this.restateFrom = request.restateFrom();
        this.backdates = backdates;
    }

    ChangePlan plan() {
        forEachSound(this::complete);
        forEachSound(this::requireKeysFree);
        forEachSound(this::nameContained);
        forEachSound(this::requirePayable);
        requireNoTiersInAlbums();
        List<Difference> differences = !faults.isEmpty()
                ? List.of()
                : planned.values().stream()
                        .filter(difference ->
                                difference.resplit() || !difference.after().equals(difference.before()))
                        .sorted(Comparator.<Difference>comparingInt(difference -> depthOf(difference.after(), 0))
                                .thenComparing(difference -> !difference.resplit()))
                        .toList();
        return new ChangePlan(items.size(), differences, List.copyOf(faults.values()), restateFrom);
    }

    private void forEachSound(ObjIntConsumer<View> step) {
        for (int from = 0; from < items.size(); from += ITEMS_PER_READ) {
            IntStream some = IntStream.range(from, Math.min(items.size(), from + ITEMS_PER_READ));
            store.read(view -> some.filter(index -> !faults.containsKey(index))
                            .mapToObj(index -> attempt(view, step, index))
                            .flatMap(Optional::stream)
                            .toList())
                    .forEach(fault -> faults.put(fault.index(), fault));
            if (presentLines > MAX_PRESENT_LINES) {
                throw new Refusal(
                        Code.TOO_LARGE,
                        "These items now have more than " + MAX_PRESENT_LINES
                                + " shares and identifiers between them. Change them in parts.");
            }
        }
    }

    private Optional<ItemFault> attempt(View view, ObjIntConsumer<View> step, int index) {
        try {
            step.accept(view, index);
            return Optional.empty();
        } catch (Refusal refusal) {
            return Optional.of(new ItemFault(index, items.get(index).id(), refusal.code(), refusal.detail()));
        }
    }

    /** Fills in what an existing item leaves out, and notes its keys. */
    private void complete(View view, int index) {
        Item given = items.get(index);
        ItemKey key = ItemKey.of(given.id());
        Item before = catalogue
                .find(view, key)
                .filter(owner -> ItemKey.of(owner).equals(key))
                .map(owner -> catalogue.get(view, owner))
                .orElse(null);
        presentLines += before == null ? 0 : before.lines();
        Item base = before == null ? Item.of(given.id(), null, null, List.of(), Splits.UNCHANGED) : before;
        List<Name> aliases = aliasesOf(given, base);
        claim(index, Stream.concat(Stream.of(given.id()), aliases.stream()).toList());
        Item after = Item.of(
                base.id(),
                text(given.title(), base.title()),
                text(given.group(), base.group()),
                aliases,
                given.splits().over(base.splits()));
        Difference difference = new Difference(before, after, false);
        dropped.addAll(difference.keysDropped());
        planned.put(index, difference);
    }

    private void claim(int index, List<Name> identifiers) {
        for (Name identifier : identifiers) {
            Integer other = claims.putIfAbsent(ItemKey.of(identifier), index);
            if (other != null) {
                throw new Refusal(
                        Code.INVALID_ITEM,
                        Refusal.quote(identifier) + " is also claimed by "
                                + Refusal.quote(items.get(other).id())
                                + ". An identifier can name only one item, and an item is listed once.");
            }
        }
    }

    private void requireKeysFree(View view, int index) {
        Item item = after(index);
        for (Name identifier : item.identifiers()) {
            ItemKey key = ItemKey.of(identifier);
            catalogue
                    .find(view, key)
                    .filter(owner -> !owner.equals(item.id()) && !dropped.contains(key))
                    .ifPresent(owner -> {
                        throw new Refusal(
                                Code.INVALID_ITEM,
                                Refusal.quote(identifier) + " already names the item " + Refusal.quote(owner)
                                        + ". Use that item's id, or take the alias from it in the same change.");
                    });
        }
    }

    /** Stores contained items by their ids, which never change. Splits that pay as before stay as they are written. */
    private void nameContained(View view, int index) {
        Item item = after(index);
        Item before = requireNonNull(planned.get(index)).before();
        Splits splits = item.splits();
        if (item.contains() != null) {
            splits = new Splits(
                    null,
                    null,
                    item.hold(),
                    null,
                    null,
                    item.contains().stream().map(inside -> idOf(view, inside)).toList());
        }
        boolean resplit = before != null && (!splits.paysLike(before.splits()) || isBackdated(view, index, splits));
        planned.put(
                index,
                new Difference(
                        before,
                        Item.of(
                                item.id(),
                                item.title(),
                                item.group(),
                                item.aliases(),
                                before == null || resplit ? splits : before.splits()),
                        resplit));
    }

    private boolean isBackdated(View view, int index, Splits splits) {
        return backdates
                && restateFrom != null
                && !items.get(index).splits().equals(Splits.UNCHANGED)
                && catalogue
                        .splitsSince(view, after(index).id(), restateFrom)
                        .anyMatch(earlier -> !earlier.paysLike(splits));
    }

    /** An album's mean could not follow its tracks' tiers. An album in the same change is refused for itself. */
    private void requireNoTiersInAlbums() {
        Map<Name, Integer> tiered = new HashMap<>();
        planned.forEach((index, difference) -> {
            if (difference.resplit() && difference.after().tiers() != null) {
                tiered.put(difference.after().id(), index);
            }
        });
        if (tiered.isEmpty()) {
            return;
        }
        store.<Item>walk(catalogue::albums)
                .filter(album -> !claims.containsKey(ItemKey.of(album.id())))
                .forEach(album -> requireNonNullElse(album.contains(), List.<Name>of()).stream()
                        .map(tiered::get)
                        .filter(Objects::nonNull)
                        .forEach(index -> faults.putIfAbsent(
                                index,
                                new ItemFault(
                                        index,
                                        items.get(index).id(),
                                        Code.INVALID_ITEM,
                                        "tiers cannot be given to it while " + Refusal.quote(album.id())
                                                + " contains it. Give that item shares of its own first."))));
    }

    private Name idOf(View view, Name identifier) {
        ItemKey key = ItemKey.of(identifier);
        Integer claimant = claims.get(key);
        if (claimant != null) {
            return planned.containsKey(claimant)
                    ? after(claimant).id()
                    : items.get(claimant).id();
        }
        return catalogue
                .find(view, key)
                .filter(owner -> !dropped.contains(key))
                .orElseThrow(() -> new Refusal(
                        Code.UNKNOWN_ITEM,
                        "contains has " + Refusal.quote(identifier)
                                + ", which is neither in the catalogue nor in this change."));
    }

    private void requirePayable(View view, int index) {
        Item item = after(index);
        Terms terms = catalogue.termsOf(
                item.splits(), inside -> splitsOf(view, inside), rule -> rules.inForce(view, rule, view.now()), 0);
        terms.requirePayable(view, assets);
        for (Name role : Roles.orNone(item.roles()).payees().keySet()) {
            if (!rules.everyRole(view, requireNonNull(item.rule())).contains(role)) {
                throw new Refusal(
                        Code.UNKNOWN_ROLE,
                        "roles has " + Refusal.quote(role) + ", which the rule " + Refusal.quote(item.rule())
                                + " does not know.");
            }
        }
    }

    private Splits splitsOf(View view, Name item) {
        Integer index = claims.get(ItemKey.of(item));
        if (index != null && faults.containsKey(index)) {
            throw new Refusal(
                    Code.INVALID_ITEM, "contains has " + Refusal.quote(item) + ", which has a fault of its own.");
        }
        return index == null
                ? catalogue.splitsAt(view, item, view.now())
                : after(index).splits();
    }

    private int depthOf(Item item, int above) {
        return item.contains() == null || above == Catalogue.MAX_DEPTH
                ? 0
                : 1
                        + item.contains().stream()
                                .map(inside -> claims.get(ItemKey.of(inside)))
                                .filter(Objects::nonNull)
                                .mapToInt(index -> depthOf(after(index), above + 1))
                                .max()
                                .orElse(0);
    }

    private Item after(int index) {
        return requireNonNull(planned.get(index)).after();
    }

    /** Each once, and as they were if they are the same ones. */
    private static List<Name> aliasesOf(Item given, Item base) {
        List<Name> present = requireNonNull(base.aliases());
        if (given.aliases() == null || given.keys().equals(base.keys())) {
            return present;
        }
        Set<ItemKey> seen = new HashSet<>(Set.of(ItemKey.of(given.id())));
        return given.aliases().stream()
                .filter(alias -> seen.add(ItemKey.of(alias)))
                .toList();
    }

    private static @Nullable String text(@Nullable String given, @Nullable String present) {
        return given == null ? present : (given.isEmpty() ? null : given);
    }
}
