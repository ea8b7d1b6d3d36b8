package prorata.ledger.catalogue;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import prorata.platform.json.Json;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.Row;
import prorata.platform.store.RowCache;
import prorata.platform.store.Select;
import prorata.platform.store.Transaction;
import prorata.platform.store.View;
import prorata.platform.value.Id;
import prorata.platform.value.Name;
import prorata.platform.value.Search;

final class ItemTable {
    /** An item without its splits. */
    record Details(
            Name id, @Nullable String title, @Nullable String group, List<Name> aliases) {
        Item with(Splits splits) {
            return Item.of(id, title, group, aliases, splits);
        }
    }

    record StoredVersion(int number, Id change, Splits splits) {}

    private static final RowCache<ItemKey, Optional<Name>> OWNERS = new RowCache<>(
            (view, key) ->
                    view.one("SELECT item FROM item_keys WHERE item_key = ?", row -> row.name("item"), key.value()),
            (tx, key, owner) -> owner.ifPresentOrElse(
                    item -> tx.defer(
                            "INSERT INTO item_keys (item_key, item) VALUES (?, ?) ON CONFLICT (item_key) DO UPDATE SET item = excluded.item",
                            key.value(),
                            item),
                    () -> tx.defer("DELETE FROM item_keys WHERE item_key = ?", key.value())));

    /** Oldest first. */
    private static final RowCache<Name, List<StoredVersion>> VERSIONS = RowCache.readOnly((view, item) -> view.list(
            "SELECT * FROM item_versions WHERE item = ? ORDER BY number",
            row -> new StoredVersion(
                    row.integer("number"), row.id("change_id"), Json.stored(row.text("splits"), Splits.class)),
            item));

    private ItemTable() {}

    static Optional<Name> owner(View view, ItemKey key) {
        return OWNERS.get(view, key);
    }

    static List<StoredVersion> versions(View view, Name item) {
        return VERSIONS.get(view, item);
    }

    static Details details(View view, Name id) {
        return view.one("SELECT * FROM items WHERE id = ?", ItemTable::read, id).orElseThrow();
    }

    static Page<Details> page(View view, @Nullable String search, @Nullable String group, Paging paging) {
        return new Select("SELECT * FROM items")
                .where(Search.CONDITION, Search.pattern(search))
                .where("item_group = ?", group)
                .page(view, paging, ItemTable::read, Select.Key.text("id"));
    }

    /** Those that contain others, or once did. */
    static Page<Details> albums(View view, Paging paging) {
        return new Select("SELECT * FROM items")
                .where(
                        "EXISTS (SELECT 1 FROM item_versions v WHERE v.item = items.id AND v.splits LIKE '%\"contains\":[%')")
                .page(view, paging, ItemTable::read, Select.Key.text("id"));
    }

    static boolean isEmpty(View view) {
        return !view.exists("SELECT 1 FROM items");
    }

    /** A key that another item of the same change has taken meanwhile stays with that one. */
    static void save(Transaction tx, Item item, Set<ItemKey> keysBefore) {
        Set<ItemKey> keys = item.keys();
        String searchText = Stream.of(
                        item.identifiers().stream().map(Name::value),
                        keys.stream().map(ItemKey::value),
                        Stream.of(item.title(), item.group()))
                .flatMap(Function.identity())
                .filter(Objects::nonNull)
                .map(Search::fold)
                .distinct()
                .collect(Collectors.joining("\n"));
        tx.defer(
                """
                INSERT INTO items (id, title, item_group, aliases, search_text) VALUES (?, ?, ?, ?, ?) ON CONFLICT (id)
                DO UPDATE SET title = excluded.title, item_group = excluded.item_group, aliases = excluded.aliases, search_text = excluded.search_text""",
                item.id(),
                item.title(),
                item.group(),
                item.identifiers().stream().skip(1).map(Name::value).collect(Collectors.joining("\n")),
                searchText);
        Optional<Name> own = Optional.of(item.id());
        keysBefore.stream()
                .filter(key -> !keys.contains(key) && owner(tx, key).equals(own))
                .forEach(key -> OWNERS.put(tx, key, Optional.empty()));
        keys.stream().filter(key -> !keysBefore.contains(key)).forEach(key -> OWNERS.put(tx, key, own));
    }

    static void addVersion(Transaction tx, Name item, Id change, Splits splits) {
        tx.defer(
                "INSERT INTO item_versions (item, number, change_id, splits) VALUES (?, ?, ?, ?)",
                item,
                versions(tx, item).size() + 1,
                change,
                Json.text(splits));
        VERSIONS.forget(tx, item);
    }

    private static Details read(Row row) {
        return new Details(
                row.name("id"),
                row.textOrNull("title"),
                row.textOrNull("item_group"),
                row.text("aliases").lines().map(Name::new).toList());
    }
}
