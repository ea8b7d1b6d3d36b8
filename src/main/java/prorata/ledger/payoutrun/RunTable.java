package prorata.ledger.payoutrun;

import org.jspecify.annotations.Nullable;
import prorata.ledger.journal.Assets;
import prorata.ledger.journal.Origin;
import prorata.ledger.payee.Rail;
import prorata.platform.store.ListFilter;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.Row;
import prorata.platform.store.Select;
import prorata.platform.store.Transaction;
import prorata.platform.store.View;
import prorata.platform.value.Id;
import prorata.refusal.Refusal;

/** payout_runs and run_left_out. */
final class RunTable {
    /**
     * @param lastPayee the one after whom holding goes on
     * @param presumed whether payouts have been completed for want of a result
     */
    record Run(
            Id id,
            PayoutRun.State state,
            RunTerms terms,
            @Nullable String lastPayee,
            boolean presumed,
            Origin origin) {}

    private RunTable() {}

    static void insert(Transaction tx, Id id, RunTerms terms, Origin origin) {
        tx.defer(
                """
                INSERT INTO payout_runs (id, asset, rail, period_id, state, minimum, fee, principal, reference, memo, metadata, occurred_at)
                VALUES (?, ?, ?, ?, 'holding', ?, ?, ?, ?, ?, ?, ?)""",
                id,
                terms.asset().code(),
                terms.rail(),
                terms.period(),
                terms.minimum(),
                terms.fee(),
                origin.principal(),
                origin.reference(),
                origin.memo(),
                origin.metadata(),
                origin.occurredAt());
    }

    static void update(Transaction tx, Id id, PayoutRun.State state, @Nullable String lastPayee) {
        tx.update("UPDATE payout_runs SET state = ?, last_payee = ? WHERE id = ?", state, lastPayee, id);
    }

    static void markPresumed(Transaction tx, Id id) {
        tx.update("UPDATE payout_runs SET presumed = 1 WHERE id = ?", id);
    }

    static Run get(View view, Assets assets, Id id) {
        return view.one("SELECT * FROM payout_runs WHERE id = ?", row -> read(view, assets, row), id)
                .orElseThrow(() -> Refusal.notFound("payout run", id));
    }

    static Page<Run> page(View view, Assets assets, ListFilter filter, Paging paging) {
        return filter.narrow(new Select("SELECT * FROM payout_runs r"), "r")
                .pageById(view, paging, row -> read(view, assets, row));
    }

    static void leaveOut(Transaction tx, Run run, LeftOut leftOut) {
        tx.defer(
                "INSERT INTO run_left_out (run_id, payee, reason, amount) VALUES (?, ?, ?, ?)",
                run.id(),
                leftOut.payee(),
                leftOut.reason(),
                run.terms().asset().units("available", leftOut.available()));
    }

    static Page<LeftOut> leftOut(View view, Run run, Paging paging) {
        return new Select("SELECT * FROM run_left_out")
                .where("run_id = ?", run.id())
                .page(
                        view,
                        paging,
                        row -> new LeftOut(
                                row.name("payee"),
                                row.word("reason", LeftOut.Reason.class),
                                run.terms().asset().amount(row.number("amount"))),
                        Select.Key.text("payee"));
    }

    static long countLeftOut(View view, Id run) {
        return view.one(
                        "SELECT COUNT(*) AS payees FROM run_left_out WHERE run_id = ?",
                        row -> row.number("payees"),
                        run)
                .orElseThrow();
    }

    static Page<Run> ofPeriod(View view, Assets assets, Id period, Paging paging) {
        return new Select("SELECT * FROM payout_runs")
                .where("period_id = ?", period)
                .pageById(view, paging, row -> read(view, assets, row));
    }

    private static Run read(View view, Assets assets, Row row) {
        return new Run(
                row.id("id"),
                row.word("state", PayoutRun.State.class),
                new RunTerms(
                        assets.get(view, row.text("asset")),
                        row.textOrNull("rail") == null ? null : row.word("rail", Rail.class),
                        row.idOrNull("period_id"),
                        row.number("minimum"),
                        row.number("fee")),
                row.textOrNull("last_payee"),
                row.flag("presumed"),
                Origin.read(row));
    }
}
