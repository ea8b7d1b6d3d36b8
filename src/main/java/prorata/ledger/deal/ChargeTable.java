package prorata.ledger.deal;

import java.util.List;
import prorata.ledger.journal.Assets;
import prorata.money.Asset;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.Row;
import prorata.platform.store.Select;
import prorata.platform.store.Transaction;
import prorata.platform.store.View;
import prorata.platform.value.Id;
import prorata.refusal.Refusal;

final class ChargeTable {
    private static final String SELECT =
            "SELECT c.*, d.payee, d.asset FROM deal_charges c JOIN deals d ON d.id = c.deal_id";

    private ChargeTable() {}

    static void insert(Transaction tx, Charge charge, long units, Id head) {
        tx.defer(
                """
                INSERT INTO deal_charges (id, deal_id, kind, amount, reason, cost_id, last_entry, principal, created_at)
                VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)""",
                charge.id(),
                charge.deal(),
                charge.kind(),
                units,
                charge.reason(),
                charge.cost(),
                head,
                charge.principal(),
                charge.createdAt());
    }

    static List<Id> alike(View view, Id id) {
        return view.list("""
                SELECT o.id FROM deal_charges c JOIN deal_charges o ON o.deal_id = c.deal_id AND o.kind = c.kind
                    AND o.amount = c.amount AND o.reason = c.reason AND o.cost_id IS NULL
                WHERE c.id = ? ORDER BY o.id""", row -> row.id("id"), id);
    }

    static void markBatch(Transaction tx, Id first) {
        tx.update("UPDATE deal_charges SET batch = ? WHERE id >= ?", first, first);
    }

    static List<Charge> ofBatch(View view, Assets assets, Id batch) {
        return view.list(SELECT + " WHERE c.batch = ? ORDER BY c.id", row -> read(view, assets, row), batch);
    }

    static Charge get(View view, Assets assets, Id id) {
        return view.one(SELECT + " WHERE c.id = ?", row -> read(view, assets, row), id)
                .orElseThrow(() -> Refusal.notFound("charge", id));
    }

    static List<Charge> ofCost(View view, Assets assets, Id cost) {
        return view.list(SELECT + " WHERE c.cost_id = ? ORDER BY c.id", row -> read(view, assets, row), cost);
    }

    static Page<Charge> page(View view, Assets assets, Id deal, Paging paging) {
        return new Select(SELECT)
                .where("c.deal_id = ?", deal)
                .page(view, paging, row -> read(view, assets, row), Select.Key.number("c.id"));
    }

    private static Charge read(View view, Assets assets, Row row) {
        Asset asset = assets.get(view, row.text("asset"));
        return new Charge(
                row.id("id"),
                row.id("deal_id"),
                row.name("payee"),
                row.word("kind", Charge.Kind.class),
                asset.code(),
                asset.amount(row.number("amount")),
                row.text("reason"),
                row.idOrNull("cost_id"),
                row.name("principal"),
                row.time("created_at"));
    }
}
