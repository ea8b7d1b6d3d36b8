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
import prorata.platform.value.Name;
import prorata.refusal.Refusal;

final class CostTable {
    private CostTable() {}

    static void insert(
            Transaction tx, Id id, Cover cover, Asset asset, long units, Name to, String reason, Name principal) {
        tx.defer(
                "INSERT INTO costs (id, cover, covered, asset, amount, to_payee, reason, principal, created_at) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)",
                id,
                cover.kind(),
                cover.names().iterator().next(),
                asset.code(),
                units,
                to,
                reason,
                principal,
                tx.now());
    }

    static List<Id> alike(View view, Id id) {
        return view.list("""
                SELECT o.id FROM costs c JOIN costs o ON o.covered = c.covered AND o.cover = c.cover AND o.asset = c.asset
                    AND o.amount = c.amount AND o.reason = c.reason
                WHERE c.id = ? ORDER BY o.id""", row -> row.id("id"), id);
    }

    static Cost get(View view, Assets assets, Id id) {
        return view.one("SELECT * FROM costs WHERE id = ?", row -> read(view, assets, row), id)
                .orElseThrow(() -> Refusal.notFound("cost", id));
    }

    static Page<Cost> page(View view, Assets assets, Paging paging) {
        Page<Cost> page = new Select("SELECT * FROM costs").pageById(view, paging, row -> read(view, assets, row));
        return paging.isTooHeavy(() -> page.data().stream()
                        .mapToLong(cost -> cost.charges().size())
                        .sum())
                ? page(view, assets, paging.halved())
                : page;
    }

    private static Cost read(View view, Assets assets, Row row) {
        Asset asset = assets.get(view, row.text("asset"));
        Cover.Kind kind = row.word("cover", Cover.Kind.class);
        String covered = row.text("covered");
        return new Cost(
                row.id("id"),
                kind == Cover.Kind.ITEMS ? covered : null,
                kind == Cover.Kind.GROUPS ? covered : null,
                kind == Cover.Kind.RULES ? covered : null,
                asset.code(),
                asset.amount(row.number("amount")),
                row.name("to_payee"),
                row.text("reason"),
                ChargeTable.ofCost(view, assets, row.id("id")),
                row.name("principal"),
                row.time("created_at"));
    }
}
