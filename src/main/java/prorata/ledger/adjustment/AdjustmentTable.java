package prorata.ledger.adjustment;

import org.jspecify.annotations.Nullable;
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
import prorata.platform.value.Name;
import prorata.refusal.Refusal;

final class AdjustmentTable {
    private static final String SELECT = """
            SELECT e.*, a.payee, a.kind AS adjustment_kind, a.amount, a.reason, a.payout_id FROM adjustments a JOIN entries e ON e.id = a.id""";

    private AdjustmentTable() {}

    static void insert(
            Transaction tx,
            Id id,
            Name payee,
            AdjustmentRequest request,
            Adjustment.Kind kind,
            long units,
            @Nullable Id payout) {
        tx.defer(
                "INSERT INTO adjustments (id, payee, kind, amount, reason, payout_id) VALUES (?, ?, ?, ?, ?, ?)",
                id,
                payee,
                kind,
                units,
                request.reason(),
                payout);
    }

    static Adjustment get(View view, Assets assets, Id id) {
        return view.one(SELECT + " WHERE a.id = ?", row -> read(view, assets, row), id)
                .orElseThrow(() -> Refusal.notFound("adjustment", id));
    }

    static Page<Adjustment> page(View view, Assets assets, @Nullable Name payee, ListFilter filter, Paging paging) {
        return Timeline.spanOf(view, filter)
                .narrow(new Select(SELECT).where("a.payee = ?", payee), "a.id")
                .page(view, paging, row -> read(view, assets, row), Select.Key.number("a.id"));
    }

    private static Adjustment read(View view, Assets assets, Row row) {
        Asset asset = assets.get(view, row.text("asset"));
        return new Adjustment(
                row.id("id"),
                row.word("adjustment_kind", Adjustment.Kind.class),
                row.name("payee"),
                asset.code(),
                asset.amount(row.number("amount")),
                row.text("reason"),
                row.idOrNull("payout_id"),
                Origin.read(row),
                row.time("recorded_at"));
    }
}
