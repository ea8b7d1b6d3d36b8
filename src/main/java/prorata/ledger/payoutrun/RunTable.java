package prorata.ledger.payoutrun;

import java.math.BigDecimal;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;
import prorata.ledger.journal.Assets;
import prorata.ledger.journal.Origin;
import prorata.ledger.payout.Payout;
import prorata.ledger.payout.PayoutRecords;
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

@Component
class RunTable {
    /** @param lastPayee the one after whom holding goes on */
    record Run(
            Id id,
            PayoutRun.State state,
            Asset asset,
            long minimum,
            long fee,
            @Nullable String lastPayee,
            Origin origin) {}

    private final Assets assets;
    private final PayoutRecords payouts;

    RunTable(Assets assets, PayoutRecords payouts) {
        this.assets = assets;
        this.payouts = payouts;
    }

    void insert(Transaction tx, Run run) {
        Origin origin = run.origin();
        tx.defer(
                """
                INSERT INTO payout_runs (id, asset, state, minimum, fee, principal, reference, memo, metadata, occurred_at)
                VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)""",
                run.id(),
                run.asset().code(),
                run.state(),
                run.minimum(),
                run.fee(),
                origin.principal(),
                origin.reference(),
                origin.memo(),
                origin.metadata(),
                origin.occurredAt());
    }

    void update(Transaction tx, Id id, PayoutRun.State state, @Nullable String lastPayee) {
        tx.update("UPDATE payout_runs SET state = ?, last_payee = ? WHERE id = ?", state, lastPayee, id);
    }

    Run get(View view, Id id) {
        return view.one("SELECT * FROM payout_runs WHERE id = ?", row -> read(view, row), id)
                .orElseThrow(() -> Refusal.notFound("payout run", id));
    }

    Page<Run> page(View view, ListFilter filter, Paging paging) {
        return filter.narrow(new Select("SELECT * FROM payout_runs r"), "r")
                .pageById(view, paging, row -> read(view, row));
    }

    PayoutRun describe(View view, Run run) {
        Asset asset = run.asset();
        List<PayoutRecords.StateTotal> totals = payouts.totalsOfRun(view, run.id(), asset);
        boolean open = run.state() == PayoutRun.State.HOLDING
                || totals.stream()
                        .anyMatch(total -> total.state() == Payout.State.HELD
                                || total.state().awaitsResult());
        return new PayoutRun(
                run.id(),
                open ? run.state() : PayoutRun.State.COMPLETED,
                asset.code(),
                asset.amount(run.minimum()),
                /* fee= */ asset.amount(run.fee()),
                totals.stream().mapToLong(PayoutRecords.StateTotal::payouts).sum(),
                totals.stream().map(PayoutRecords.StateTotal::amount).reduce(asset.amount(0), BigDecimal::add),
                totals,
                run.origin());
    }

    private Run read(View view, Row row) {
        return new Run(
                row.id("id"),
                row.word("state", PayoutRun.State.class),
                assets.get(view, row.text("asset")),
                row.number("minimum"),
                row.number("fee"),
                row.textOrNull("last_payee"),
                Origin.read(row));
    }
}
