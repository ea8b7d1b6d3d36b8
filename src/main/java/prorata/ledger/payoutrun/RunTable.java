package prorata.ledger.payoutrun;

import org.jspecify.annotations.Nullable;
import prorata.ledger.journal.Assets;
import prorata.ledger.journal.Origin;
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

final class RunTable {
    /** @param lastPayee the one after whom holding goes on */
    record Run(
            Id id,
            PayoutRun.State state,
            Asset asset,
            @Nullable Id period,
            long minimum,
            long fee,
            @Nullable String lastPayee,
            Origin origin) {}

    private RunTable() {}

    static void insert(Transaction tx, Run run) {
        Origin origin = run.origin();
        tx.defer(
                """
                INSERT INTO payout_runs (id, asset, period_id, state, minimum, fee, principal, reference, memo, metadata, occurred_at)
                VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)""",
                run.id(),
                run.asset().code(),
                run.period(),
                run.state(),
                run.minimum(),
                run.fee(),
                origin.principal(),
                origin.reference(),
                origin.memo(),
                origin.metadata(),
                origin.occurredAt());
    }

    static void update(Transaction tx, Id id, PayoutRun.State state, @Nullable String lastPayee) {
        tx.update("UPDATE payout_runs SET state = ?, last_payee = ? WHERE id = ?", state, lastPayee, id);
    }

    static Run get(View view, Assets assets, Id id) {
        return view.one("SELECT * FROM payout_runs WHERE id = ?", row -> read(view, assets, row), id)
                .orElseThrow(() -> Refusal.notFound("payout run", id));
    }

    static Page<Run> page(View view, Assets assets, ListFilter filter, Paging paging) {
        return filter.narrow(new Select("SELECT * FROM payout_runs r"), "r")
                .pageById(view, paging, row -> read(view, assets, row));
    }

    private static Run read(View view, Assets assets, Row row) {
        return new Run(
                row.id("id"),
                row.word("state", PayoutRun.State.class),
                assets.get(view, row.text("asset")),
                row.idOrNull("period_id"),
                row.number("minimum"),
                row.number("fee"),
                row.textOrNull("last_payee"),
                Origin.read(row));
    }
}
