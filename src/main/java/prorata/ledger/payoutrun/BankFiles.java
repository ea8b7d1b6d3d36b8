package prorata.ledger.payoutrun;

import static java.util.Objects.requireNonNull;

import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import org.springframework.stereotype.Service;
import prorata.ledger.journal.Assets;
import prorata.ledger.payee.Payees;
import prorata.ledger.payout.Cuts;
import prorata.ledger.payout.Payout;
import prorata.ledger.payout.PayoutNote;
import prorata.ledger.payout.PayoutPause;
import prorata.ledger.payout.PayoutWorkflow;
import prorata.ledger.payout.Payouts;
import prorata.platform.access.Caller;
import prorata.platform.audit.AuditLog;
import prorata.platform.csv.CsvOutput;
import prorata.platform.events.EventType;
import prorata.platform.events.Events;
import prorata.platform.idempotency.Batch;
import prorata.platform.idempotency.Call;
import prorata.platform.idempotency.Once;
import prorata.platform.idempotency.Reply;
import prorata.platform.store.Command;
import prorata.platform.store.ListFilter;
import prorata.platform.store.OperationClass;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.Store;
import prorata.platform.store.Transaction;
import prorata.platform.store.View;
import prorata.platform.value.Id;
import prorata.platform.value.Words;
import prorata.platform.web.Attachment;
import prorata.refusal.Refusal;

/** A run's file on its way to the bank, and the results on their way back. */
@Service
public class BankFiles {
    private final Store store;
    private final Assets assets;
    private final Payouts payouts;
    private final PayoutWorkflow workflow;
    private final PayoutPause pause;
    private final Payees payees;
    private final Events events;
    private final Cuts cuts;
    private final AuditLog audit;

    BankFiles(
            Store store,
            Assets assets,
            Payouts payouts,
            PayoutWorkflow workflow,
            PayoutPause pause,
            Payees payees,
            Events events,
            Cuts cuts,
            AuditLog audit) {
        this.store = store;
        this.assets = assets;
        this.payouts = payouts;
        this.workflow = workflow;
        this.pause = pause;
        this.payees = payees;
        this.events = events;
        this.cuts = cuts;
        this.audit = audit;
    }

    /** Marks the run's held payouts as processing, which must be done before the file is written. Safe to repeat. */
    public Reply<?> export(Call call, Id run) {
        store.read(view -> requireExportable(view, run));
        Reply<?> reply = Once.noteKey(store, call, "payout_run.export", run);
        boolean more = true;
        while (more) {
            more = store.write(OperationClass.BATCH, tx -> exportBatch(tx, call.caller(), run));
        }
        return reply;
    }

    /** Lists the payouts that still await a result, so that a later download never pays a finished one again. */
    public void send(Id run, HttpServletResponse response) throws IOException {
        OutputStream out = Attachment.open(response, CsvOutput.MEDIA_TYPE, "payout-run-" + run + ".csv");
        CsvOutput csv = new CsvOutput(
                out, "payout", "payee", "name", "destination", "amount", "currency", "provider_key", "reference");
        store.walk((view, paging) -> payouts.list(view, new Payouts.Criteria(null, null, run), ListFilter.NONE, paging))
                .filter(payout -> payout.state().awaitsResult())
                .forEach(payout -> csv.row(
                        payout.id(),
                        payout.payee(),
                        payout.payeeName(),
                        payout.destination(),
                        payout.net(),
                        payout.currency(),
                        payout.providerKey(),
                        payout.origin().reference()));
        csv.flush();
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

    private Reply<Payout> record(Transaction tx, Caller caller, Id run, RunResults.RunResult result) {
        PayoutNote note = result.note();
        Payout payout = payouts.get(
                tx, result.payout() != null ? result.payout() : payoutUnder(tx, requireNonNull(note.providerKey())));
        workflow.requirePresentAttempt(tx, payout, result.outcome().state(), note);
        if (!run.equals(payout.run())) {
            throw Refusal.invalidState(
                    "Payout " + payout.id() + " is not in run " + run + ", or has left it by a retry.");
        }
        if (payout.state() == result.outcome().state()) {
            return new Reply<>(payout, Reply.Kind.REPLAYED);
        }
        if (!payout.state().awaitsResult()) {
            throw Refusal.invalidState("Payout " + payout.id() + " is " + Words.of(payout.state())
                    + "; only an exported payout with no result can take one.");
        }
        return new Reply<>(workflow.move(tx, payout, result.outcome().state(), caller, note), Reply.Kind.DONE);
    }

    private Id payoutUnder(View view, String providerKey) {
        return payouts.findInRuns(view, providerKey)
                .orElseThrow(() -> Refusal.notFound("payout of a run with the provider key", providerKey));
    }

    private boolean exportBatch(Transaction tx, Caller caller, Id run) {
        if (requireExportable(tx, run).state() == PayoutRun.State.HELD) {
            RunTable.update(tx, run, PayoutRun.State.EXPORTED, null);
            audit.record(tx, caller, "payout_run.exported", "payout_run:" + run, "Exported run " + run + ".");
            events.publish(tx, EventType.PAYOUT_RUN_EXPORTED, run);
        }
        Page<Payout> batch = payouts.list(
                tx,
                new Payouts.Criteria(null, Payout.State.HELD, run),
                ListFilter.NONE,
                Paging.first(OperationClass.BATCH_SIZE));
        for (Payout payout : batch.data()) {
            if (payees.profile(tx, payout.payee()).frozen()) {
                workflow.move(
                        tx,
                        payout,
                        Payout.State.CANCELLED,
                        caller,
                        PayoutNote.because("The payee was frozen when the run was exported."));
            } else {
                cuts.apply(tx, payout, caller)
                        .ifPresent(due -> workflow.move(tx, due, Payout.State.PROCESSING, caller, PayoutNote.NONE));
            }
        }
        return batch.nextCursor() != null;
    }

    private RunTable.Run requireExportable(View view, Id id) {
        RunTable.Run run = RunTable.get(view, assets, id);
        if (run.state() == PayoutRun.State.HOLDING) {
            throw Refusal.invalidState(
                    "Run " + id + " is still holding its payouts; export it once its state is held.");
        }
        pause.requireRunning(view);
        return run;
    }
}
