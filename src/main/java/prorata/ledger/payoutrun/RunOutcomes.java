package prorata.ledger.payoutrun;

import static java.util.Objects.requireNonNull;

import java.util.List;
import org.springframework.stereotype.Service;
import prorata.ledger.journal.Assets;
import prorata.ledger.payee.Rail;
import prorata.ledger.payout.Approvals;
import prorata.ledger.payout.Payment;
import prorata.ledger.payout.Payout;
import prorata.ledger.payout.PayoutNote;
import prorata.ledger.payout.PayoutOutcome;
import prorata.ledger.payout.PayoutWorkflow;
import prorata.ledger.payout.Payouts;
import prorata.platform.access.Caller;
import prorata.platform.idempotency.Batch;
import prorata.platform.idempotency.Call;
import prorata.platform.idempotency.Once;
import prorata.platform.idempotency.Reply;
import prorata.platform.store.Command;
import prorata.platform.store.OperationClass;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.Store;
import prorata.platform.store.Transaction;
import prorata.platform.store.View;
import prorata.platform.value.Id;
import prorata.platform.value.Words;
import prorata.refusal.Refusal;

/** What the bank made of a run's payouts. Recording a result again changes nothing. */
@Service
public class RunOutcomes {
    private final Store store;
    private final Assets assets;
    private final Payouts payouts;
    private final PayoutWorkflow workflow;
    private final Approvals approvals;
    private final RailFiles railFiles;

    RunOutcomes(
            Store store,
            Assets assets,
            Payouts payouts,
            PayoutWorkflow workflow,
            Approvals approvals,
            RailFiles railFiles) {
        this.store = store;
        this.assets = assets;
        this.payouts = payouts;
        this.workflow = workflow;
        this.approvals = approvals;
        this.railFiles = railFiles;
    }

    /** Results succeed or fail singly, and one that is already recorded succeeds again. */
    public Reply<Batch.Results> record(Call call, Id run, RunResults request) {
        store.read(view -> RunTable.get(view, assets, run));
        Reply<?> reply = Once.noteKey(store, call, "payout_run.results", List.of(run, request));
        List<Command<Reply<Payout>>> commands = request.results().stream()
                .<Command<Reply<Payout>>>map(result -> tx -> record(tx, call.caller(), run, result))
                .toList();
        return reply.with(Batch.Results.of(store, OperationClass.BATCH, 200, commands));
    }

    /** Completes all that have no result, since banks mostly report only failures. A repeat finishes what a crash cut short. */
    public Reply<?> complete(Call call, Id run, PayoutNote note) {
        if (note.providerKey() != null) {
            throw Refusal.malformed("provider_key names one payout, so leave it out here.");
        }
        store.read(view -> requireSent(view, run));
        Reply<?> reply = Once.noteKey(store, call, "payout_run.complete", List.of(run, note));

        Paging first = Paging.first(OperationClass.BATCH_SIZE);
        for (Paging next = first; next != null; ) {
            Paging paging = next;
            Page<Payment> done = store.write(OperationClass.BATCH, tx -> {
                Page<Payment> batch = payouts.awaitingResults(tx, run, paging);
                if (!batch.data().isEmpty()) {
                    RunTable.markPresumed(tx, run);
                }
                batch.data()
                        .forEach(payment -> workflow.move(
                                tx, payouts.get(tx, payment.payout()), Payout.State.COMPLETED, call.caller(), note));
                return batch;
            });
            next = done.nextCursor() == null ? null : first.resume(done.nextCursor());
        }
        return reply;
    }

    /** One result. The reply is a replay if it had been recorded before. */
    public Reply<Payout> record(Transaction tx, Caller caller, Id id, RunResults.RunResult result) {
        PayoutNote note = result.note();
        Payout payout = payouts.get(
                tx, result.payout() != null ? result.payout() : payoutUnder(tx, requireNonNull(note.providerKey())));
        workflow.requirePresentAttempt(tx, payout, result.outcome().state(), note);
        if (!id.equals(payout.run())) {
            throw Refusal.invalidState(
                    "Payout " + payout.id() + " is not in run " + id + ", or has left it by a retry.");
        }

        RunTable.Run run = RunTable.get(tx, assets, id);
        requireHasFile(run);
        boolean isLateRejection = result.outcome() == PayoutOutcome.FAILED
                && (run.terms().rail() != null || run.presumed())
                && (payout.state() == Payout.State.COMPLETED || payout.state() == Payout.State.RETURNED);
        Payout.State state =
                isLateRejection ? Payout.State.RETURNED : result.outcome().state();
        if (payout.state() == state) {
            return new Reply<>(payout, Reply.Kind.REPLAYED);
        }
        if (!isLateRejection && !payout.state().awaitsResult()) {
            throw Refusal.invalidState("Payout " + payout.id() + " is " + Words.of(payout.state())
                    + "; only an exported payout with no result can take one.");
        }
        return new Reply<>(workflow.move(tx, payout, state, caller, note), Reply.Kind.DONE);
    }

    private RunTable.Run requireSent(View view, Id id) {
        RunTable.Run run = RunTable.get(view, assets, id);
        requireHasFile(run);
        if (run.state() != PayoutRun.State.EXPORTED) {
            approvals.requireOfRun(view, id);
        }
        if (run.state() != PayoutRun.State.EXPORTED || (run.terms().rail() != null && !railFiles.isWhole(view, id))) {
            throw Refusal.invalidState("Run " + id + " has not been exported, so the bank cannot have paid it.");
        }
        return run;
    }

    private static void requireHasFile(RunTable.Run run) {
        if (run.terms().rail() == Rail.STRIPE) {
            throw Refusal.invalidState("Run " + run.id() + " gets its results from Stripe, by itself.");
        }
    }

    private Id payoutUnder(View view, String providerKey) {
        return payouts.findInRuns(view, providerKey)
                .orElseThrow(() -> Refusal.notFound("payout of a run with the provider key", providerKey));
    }
}
