package prorata.console.payout;

import java.util.List;
import java.util.Objects;
import org.springframework.stereotype.Component;
import prorata.ledger.payout.Payout;
import prorata.ledger.payout.PayoutNote;
import prorata.ledger.payout.PayoutOutcome;
import prorata.ledger.payout.Payouts;
import prorata.ledger.payoutrun.RunOutcomes;
import prorata.ledger.payoutrun.RunResults;
import prorata.platform.access.Caller;
import prorata.platform.idempotency.Batch;
import prorata.platform.idempotency.Call;
import prorata.platform.idempotency.Once;
import prorata.platform.store.ListFilter;
import prorata.platform.store.OperationClass;
import prorata.platform.store.Store;
import prorata.platform.value.Id;

/** Records any number of a run's results. Each is safe to record again, so a repeat finishes what a crash cut short. */
@Component
class BankResults {
    /** @param known how many had been recorded before */
    record Tally(long recorded, long known, long refused, List<String> refusals) {}

    private final Store store;
    private final Payouts payouts;
    private final RunOutcomes outcomes;

    BankResults(Store store, Payouts payouts, RunOutcomes outcomes) {
        this.store = store;
        this.payouts = payouts;
        this.outcomes = outcomes;
    }

    static boolean awaitsBank(Payout payout) {
        return payout.method() == Payout.Method.RUN && payout.state().awaitsResult();
    }

    /** Fails every payout of the run that has no result, as when the bank has refused the file. */
    Tally failAll(Call call, Id run, PayoutNote note) {
        Once.noteKey(store, call, "payout_run.all_results", List.of(run, PayoutOutcome.FAILED, note));
        return record(
                call.caller(),
                run,
                store.walk((view, paging) ->
                                payouts.list(view, new Payouts.Criteria(null, null, run), ListFilter.NONE, paging))
                        .filter(BankResults::awaitsBank)
                        .map(payout -> RunResults.RunResult.of(
                                payout.id(),
                                PayoutOutcome.FAILED,
                                new PayoutNote(note.reference(), note.reason(), payout.providerKey())))
                        .toList());
    }

    private Tally record(Caller caller, Id run, List<RunResults.RunResult> results) {
        List<Batch.Result> answers = OperationClass.inBatches(results).stream()
                .flatMap(batch ->
                        outcomes.record(Call.by(caller), run, new RunResults(batch)).value().results().stream())
                .toList();
        List<String> refusals = answers.stream()
                .map(Batch.Result::detail)
                .filter(Objects::nonNull)
                .toList();
        long known =
                answers.stream().filter(answer -> answer.replayed() != null).count();
        return new Tally(answers.size() - known - refusals.size(), known, refusals.size(), refusals);
    }
}
