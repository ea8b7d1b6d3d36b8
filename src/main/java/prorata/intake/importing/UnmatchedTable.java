package prorata.intake.importing;

import java.math.BigDecimal;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import prorata.intake.salesfile.WrittenItem;
import prorata.ledger.catalogue.ItemKey;
import prorata.platform.json.Json;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.Row;
import prorata.platform.store.Select;
import prorata.platform.store.Transaction;
import prorata.platform.store.View;
import prorata.platform.value.Id;
import prorata.refusal.Refusal;

/** unmatched and unmatched_keys. An identifier keeps its row when nothing waits under it any more. */
final class UnmatchedTable {
    private static final BigDecimal LARGEST = BigDecimal.valueOf(Long.MAX_VALUE);

    private record Amounts(SortedMap<String, BigDecimal> byAsset) {}

    private UnmatchedTable() {}

    static Unmatched get(View view, Id id) {
        return view.one("SELECT * FROM unmatched WHERE id = ?", UnmatchedTable::read, id)
                .orElseThrow(() -> Refusal.notFound("unmatched identifier", id));
    }

    /** Largest first. */
    static Page<Unmatched> page(View view, Paging paging) {
        return new Select("SELECT * FROM unmatched")
                .where("waiting > 0 AND reason IS NULL")
                .page(view, paging, UnmatchedTable::read, Select.Key.number("position"), Select.Key.number("id"));
    }

    static UnmatchedQueue.Count count(View view) {
        return view.one(
                        "SELECT COUNT(*) AS identifiers, COALESCE(SUM(waiting), 0) AS waiting FROM unmatched WHERE waiting > 0 AND reason IS NULL",
                        row -> new UnmatchedQueue.Count(row.number("identifiers"), row.number("waiting")))
                .orElseThrow();
    }

    /** The one for the first identifier, which any of them will wake. */
    static Unmatched open(Transaction tx, WrittenItem item) {
        List<ItemKey> keys = item.identifiers().stream().map(ItemKey::of).toList();
        Unmatched open = tx.one(
                        "SELECT * FROM unmatched WHERE item_key = ?",
                        UnmatchedTable::read,
                        keys.get(0).value())
                .orElseGet(() -> insert(tx, keys.get(0), item));
        keys.forEach(key -> tx.defer(
                "INSERT INTO unmatched_keys (item_key, unmatched_id) VALUES (?, ?) ON CONFLICT DO NOTHING",
                key.value(),
                open.id()));
        return open;
    }

    static void saveSums(Transaction tx, Unmatched unmatched) {
        BigDecimal size =
                unmatched.amounts().values().stream().map(BigDecimal::abs).reduce(BigDecimal.ZERO, BigDecimal::add);
        tx.update(
                "UPDATE unmatched SET waiting = ?, amounts = ?, position = ? WHERE id = ?",
                unmatched.rows(),
                Json.text(new Amounts(unmatched.amounts())),
                -size.movePointRight(8).min(LARGEST).longValue(),
                unmatched.id());
    }

    /** Those with rows that have this identifier. */
    static List<Id> waitingFor(View view, ItemKey key) {
        return view.list(
                "SELECT u.id FROM unmatched_keys k JOIN unmatched u ON u.id = k.unmatched_id WHERE k.item_key = ? AND u.waiting > 0 AND u.reason IS NULL",
                row -> row.id("id"),
                key.value());
    }

    static long passes(View view, Id id) {
        return view.one("SELECT passes FROM unmatched WHERE id = ?", row -> row.number("passes"), id)
                .orElseThrow();
    }

    static void countPass(Transaction tx, Id id) {
        tx.update("UPDATE unmatched SET passes = passes + 1 WHERE id = ?", id);
    }

    static void setPosting(Transaction tx, Id id, boolean posting, @Nullable String cause) {
        tx.update("UPDATE unmatched SET posting = ?, cause = ? WHERE id = ?", posting, cause, id);
    }

    static boolean anyPosting(View view) {
        return view.exists("SELECT 1 FROM unmatched WHERE posting = 1");
    }

    static void dismiss(Transaction tx, Id id, String reason) {
        tx.update("UPDATE unmatched SET item_key = NULL, posting = 0, reason = ? WHERE id = ?", reason, id);
    }

    private static Unmatched insert(Transaction tx, ItemKey key, WrittenItem item) {
        Unmatched empty = new Unmatched(
                tx.nextId("unmatched"), item.identifiers().get(0), item.title(), 0, new TreeMap<>(), false, null, null);
        tx.update(
                "INSERT INTO unmatched (id, item_key, identifier, title, waiting, amounts, position) VALUES (?, ?, ?, ?, 0, ?, 0)",
                empty.id(),
                key.value(),
                empty.identifier(),
                empty.title(),
                Json.text(new Amounts(empty.amounts())));
        return empty;
    }

    private static Unmatched read(Row row) {
        return new Unmatched(
                row.id("id"),
                row.text("identifier"),
                row.textOrNull("title"),
                row.number("waiting"),
                Json.stored(row.text("amounts"), Amounts.class).byAsset(),
                row.flag("posting"),
                row.textOrNull("cause"),
                row.textOrNull("reason"));
    }
}
