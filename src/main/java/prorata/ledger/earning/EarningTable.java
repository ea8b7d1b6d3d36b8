package prorata.ledger.earning;

import static java.util.Objects.requireNonNullElse;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import prorata.ledger.journal.Assets;
import prorata.ledger.journal.Entry;
import prorata.money.Asset;
import prorata.platform.store.ListFilter;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.Row;
import prorata.platform.store.Select;
import prorata.platform.store.Transaction;
import prorata.platform.store.View;
import prorata.platform.value.Id;
import prorata.platform.value.Name;

final class EarningTable {
    private EarningTable() {}

    static void insert(Transaction tx, Entry entry, int position, Part part, @Nullable Instant dueAt) {
        tx.defer(
                """
                INSERT INTO earnings (entry_id, position, payee, asset, kind, role, formerly, amount, occurred_at, due_at)
                VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)""",
                entry.id(),
                position,
                part.payee(),
                entry.asset(),
                part.kind(),
                part.role(),
                part.formerly(),
                part.units(),
                entry.origin().occurredAt(),
                dueAt);
        if (part.kind() == Part.Kind.RESERVE && dueAt != null) {
            tx.defer(
                    "UPDATE earnings SET reserved_until = due_at WHERE entry_id = ? AND position = ?",
                    entry.id(),
                    position);
        }
    }

    /** Without a bound on the payee, SQLite would look through every pending earning instead of the reserves. */
    static boolean anyInReserve(View view) {
        return view.exists(
                "SELECT 1 FROM earnings WHERE payee >= '' AND reserved_until IS NOT NULL AND due_at IS NOT NULL");
    }

    /** Oldest first, each with its time. */
    static List<Map.Entry<Instant, StoredPart>> inReserve(View view, Name name, String asset, Name rule, int limit) {
        return view.list("""
                SELECT g.* FROM earnings g
                WHERE g.reserved_until IS NOT NULL AND g.due_at IS NOT NULL AND g.payee = ? AND g.asset = ?
                    AND (SELECT r.name FROM rules r WHERE r.id = COALESCE(
                        (SELECT d.rule_id FROM distributions d WHERE d.id = g.entry_id),
                        (SELECT c.rule_id FROM corrections c WHERE c.id = g.entry_id))) = ?
                ORDER BY g.occurred_at, g.entry_id, g.position LIMIT ?""", row -> Map.entry(row.time("occurred_at"), read(row)), name, asset, rule, limit);
    }

    static void draw(Transaction tx, StoredPart reserve, long units, Id clawback) {
        tx.update(
                "UPDATE earnings SET drawn = ?, due_at = ? WHERE entry_id = ? AND position = ?",
                reserve.drawn() + units,
                units == reserve.pending() ? null : reserve.dueAt(),
                reserve.entry(),
                reserve.position());
        tx.defer(
                "INSERT INTO reserve_draws (entry_id, position, clawback_id, amount) VALUES (?, ?, ?, ?)",
                reserve.entry(),
                reserve.position(),
                clawback,
                units);
    }

    /** What its corrections have given, in their order. */
    static List<StoredPart> gainsOf(View view, Id sale) {
        return view.list(
                "SELECT g.* FROM corrections c JOIN earnings g ON g.entry_id = c.id WHERE c.corrects = ? AND g.amount > 0 ORDER BY c.id, g.position",
                EarningTable::read,
                sale);
    }

    static void setClawedBack(Transaction tx, StoredPart earning, long units, @Nullable Instant dueAt) {
        tx.update(
                "UPDATE earnings SET clawed_back = ?, due_at = ? WHERE entry_id = ? AND position = ?",
                units,
                dueAt,
                earning.entry(),
                earning.position());
    }

    static void markSettled(Transaction tx, StoredPart earning, Id settlement) {
        tx.defer(
                "UPDATE earnings SET due_at = NULL, settled_in = ? WHERE entry_id = ? AND position = ?",
                settlement,
                earning.entry(),
                earning.position());
    }

    static List<StoredPart> ofEntries(View view, List<Id> entries) {
        return view.listIn(
                "SELECT * FROM earnings WHERE entry_id IN (?) ORDER BY entry_id, position",
                EarningTable::read,
                entries);
    }

    static List<StoredPart> due(View view, int limit) {
        return view.list(
                "SELECT * FROM earnings WHERE due_at <= ? ORDER BY due_at, entry_id, position LIMIT ?",
                EarningTable::read,
                view.now(),
                limit);
    }

    static Page<Earning> page(
            View view, Assets assets, Name payee, @Nullable String asset, ListFilter filter, Paging paging) {
        // With a reference, its index is the shorter way in; the concatenation keeps the planner off the payee's.
        String ofPayee = filter.reference() == null ? "g.payee = ?" : "g.payee || '' = ?";
        return new Select("SELECT g.*, e.reference FROM earnings g JOIN entries e ON e.id = g.entry_id")
                .where("g.amount <> 0")
                .where("g.asset = ?", asset)
                .where("e.reference = ?", filter.reference())
                .where(ofPayee, payee)
                .where("g.occurred_at >= ?", filter.from())
                .where("g.occurred_at < ?", filter.to())
                .page(
                        view,
                        paging,
                        row -> describe(view, assets, row),
                        Select.Key.number("g.occurred_at"),
                        Select.Key.number("g.entry_id"),
                        Select.Key.number("g.position"));
    }

    private static Earning describe(View view, Assets assets, Row row) {
        StoredPart stored = read(row);

        Asset asset = assets.get(view, stored.asset());
        return new Earning(
                stored.entry(),
                stored.part().kind(),
                stored.part().role(),
                asset.code(),
                asset.amount(stored.part().units()),
                asset.amount(stored.clawedBack()),
                stateOf(stored),
                stored.dueAt(),
                stored.settledIn(),
                row.textOrNull("reference"),
                row.time("occurred_at"));
    }

    private static Earning.State stateOf(StoredPart stored) {
        if (stored.isPending()) {
            return Earning.State.PENDING;
        }
        return stored.clawedBack() > 0 && stored.settledIn() == null && stored.drawn() == 0
                ? Earning.State.CLAWED_BACK
                : Earning.State.SETTLED;
    }

    private static StoredPart read(Row row) {
        return new StoredPart(
                row.id("entry_id"),
                row.integer("position"),
                row.text("asset"),
                new Part(
                        row.name("payee"),
                        row.number("amount"),
                        row.word("kind", Part.Kind.class),
                        row.nameOrNull("role"),
                        row.nameOrNull("formerly")),
                row.number("clawed_back"),
                row.timeOrNull("due_at"),
                row.idOrNull("settled_in"),
                row.timeOrNull("reserved_until"),
                requireNonNullElse(row.numberOrNull("drawn"), 0L));
    }
}
