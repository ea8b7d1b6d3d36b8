package prorata.ledger.escrow;

import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import prorata.ledger.governance.Roles;
import prorata.ledger.journal.Assets;
import prorata.ledger.journal.Origin;
import prorata.ledger.journal.Timeline;
import prorata.money.Asset;
import prorata.platform.store.ListFilter;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.Row;
import prorata.platform.store.Select;
import prorata.platform.store.Transaction;
import prorata.platform.store.View;
import prorata.platform.value.Id;
import prorata.refusal.Refusal;

final class EscrowTable {
    private static final String SELECT = """
            SELECT s.*, e.asset, e.principal, e.reference, e.memo, e.metadata, e.occurred_at, e.recorded_at
            FROM escrows s JOIN entries e ON e.id = s.entry_id""";

    private EscrowTable() {}

    static void insert(Transaction tx, Id id, Id entry, long units, EscrowRequest request) {
        tx.defer(
                """
                INSERT INTO escrows (id, entry_id, state, amount, from_account, to_account, rule, roles, expires_at)
                VALUES (?, ?, 'held', ?, ?, ?, ?, ?, ?)""",
                id,
                entry,
                units,
                request.from(),
                request.to(),
                request.rule(),
                Roles.orNone(request.roles()).toColumn(),
                request.expiresAt());
    }

    static void end(Transaction tx, Id id, Escrow.State state, long released, @Nullable Id distribution) {
        tx.update(
                "UPDATE escrows SET state = ?, released = ?, distribution_id = ? WHERE id = ?",
                state,
                released,
                distribution,
                id);
    }

    static Escrow get(View view, Assets assets, Id id) {
        return view.one(SELECT + " WHERE s.id = ?", row -> read(view, assets, row), id)
                .orElseThrow(() -> Refusal.notFound("escrow", id));
    }

    static Page<Escrow> page(View view, Assets assets, Escrow.@Nullable State state, ListFilter filter, Paging paging) {
        Select select = new Select(SELECT).where("s.state = ?", state);
        return Timeline.spanOf(view, filter)
                .narrow(select, "escrows", "s.id")
                .page(view, paging, row -> read(view, assets, row), Select.Key.number("s.id"));
    }

    /** When it was held, and when it ended. */
    static List<Instant> times(View view, Id id) {
        return view.list(
                "SELECT occurred_at FROM entries WHERE subject = ? AND kind || '' IN ('escrow_hold', 'escrow_release', 'escrow_return', 'distribution')",
                row -> row.time("occurred_at"),
                id);
    }

    private static Escrow read(View view, Assets assets, Row row) {
        Asset asset = assets.get(view, row.text("asset"));
        return new Escrow(
                row.id("id"),
                row.word("state", Escrow.State.class),
                asset.code(),
                asset.amount(row.number("amount")),
                asset.amount(row.number("released")),
                row.name("from_account"),
                row.nameOrNull("to_account"),
                row.nameOrNull("rule"),
                Roles.ofColumn(row.textOrNull("roles")).unlessEmpty(),
                row.timeOrNull("expires_at"),
                row.idOrNull("distribution_id"),
                Origin.read(row),
                row.time("recorded_at"));
    }
}
