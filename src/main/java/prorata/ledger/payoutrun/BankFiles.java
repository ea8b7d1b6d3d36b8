package prorata.ledger.payoutrun;

import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.time.LocalDate;
import java.util.Optional;
import org.springframework.stereotype.Service;
import prorata.ledger.journal.Assets;
import prorata.ledger.payee.Payees;
import prorata.ledger.payee.Rail;
import prorata.ledger.payout.Approvals;
import prorata.ledger.payout.Cuts;
import prorata.ledger.payout.Payment;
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
import prorata.platform.idempotency.Call;
import prorata.platform.idempotency.Once;
import prorata.platform.idempotency.Reply;
import prorata.platform.store.ListFilter;
import prorata.platform.store.OperationClass;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.Store;
import prorata.platform.store.Transaction;
import prorata.platform.store.View;
import prorata.platform.value.Id;
import prorata.platform.web.Attachment;
import prorata.refusal.Refusal;

/** A run's file on its way to the bank. */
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
    private final Approvals approvals;
    private final RailFiles railFiles;

    BankFiles(
            Store store,
            Assets assets,
            Payouts payouts,
            PayoutWorkflow workflow,
            PayoutPause pause,
            Payees payees,
            Events events,
            Cuts cuts,
            AuditLog audit,
            Approvals approvals,
            RailFiles railFiles) {
        this.store = store;
        this.assets = assets;
        this.payouts = payouts;
        this.workflow = workflow;
        this.pause = pause;
        this.payees = payees;
        this.events = events;
        this.cuts = cuts;
        this.audit = audit;
        this.approvals = approvals;
        this.railFiles = railFiles;
    }

    /** Marks the run's held payouts as processing, and then stores its rail's file. Safe to repeat. */
    public Reply<?> export(Call call, Id run, ExportOptions options) {
        RunTable.Run stored = store.read(view -> requireExportable(view, run, options));
        Rail rail = stored.terms().rail();
        if (rail != null && stored.state() == PayoutRun.State.HELD) {
            railFiles.checkPayments(run, rail);
        }

        Reply<?> reply = Once.noteKey(store, call, "payout_run.export", run);
        boolean more = true;
        while (more) {
            more = store.write(OperationClass.BATCH, tx -> exportBatch(tx, call.caller(), run, options));
        }

        if (rail != null) {
            railFiles.write(call.caller(), run, rail);
        }
        return reply;
    }

    /** With no rail, it lists the payouts that still await a result, so that a later download never pays a finished one again. */
    public void send(Id run, HttpServletResponse response) throws IOException {
        if (store.read(view -> RunTable.get(view, assets, run)).terms().rail() != null) {
            railFiles.send(run, response);
            return;
        }

        OutputStream out = Attachment.open(response, CsvOutput.MEDIA_TYPE, "payout-run-" + run + ".csv");
        CsvOutput csv = new CsvOutput(
                out, "payout", "payee", "name", "destination", "amount", "currency", "provider_key", "reference");
        store.<Payment>walk((view, paging) -> payouts.awaitingResults(view, run, paging))
                .forEach(payment -> csv.row(
                        payment.payout(),
                        payment.payee(),
                        payment.recipient().name(),
                        payment.recipient().destination(),
                        payment.amount(),
                        payment.currency(),
                        payment.providerKey(),
                        payment.reference()));
        csv.flush();
    }

    /** The stored file of a rail, found by the first hex digits of one of its payments' provider keys. */
    public Optional<InputStream> sentWith(Rail rail, String keyPrefix) {
        return store.read(view -> payouts.keyInRuns(view, keyPrefix)
                        .flatMap(key -> payouts.runUnder(view, key))
                        .filter(run -> RunTable.get(view, assets, run).terms().rail() == rail))
                .flatMap(railFiles::open);
    }

    /** The day for which a rail's file has been made. */
    public Optional<LocalDate> executeOn(View view, Id run) {
        return RunFileTable.find(view, run).map(file -> file.heading().executeOn());
    }

    private boolean exportBatch(Transaction tx, Caller caller, Id run, ExportOptions options) {
        RunTable.Run stored = requireExportable(tx, run, options);
        if (stored.state() == PayoutRun.State.HELD) {
            if (stored.terms().rail() != null) {
                railFiles.begin(tx, run, stored.terms().rail(), options);
            }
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

    private RunTable.Run requireExportable(View view, Id id, ExportOptions options) {
        RunTable.Run run = RunTable.get(view, assets, id);
        Rail rail = run.terms().rail();
        if (rail == Rail.STRIPE) {
            throw Refusal.invalidState("Run " + id + " has no file: the built-in worker sends its payouts to Stripe.");
        }
        if (rail == null && !options.equals(ExportOptions.NONE)) {
            throw Refusal.malformed("execute_on and version are only for a run with a rail; leave them out.");
        }
        if (run.state() == PayoutRun.State.HOLDING) {
            throw Refusal.invalidState(
                    "Run " + id + " is still holding its payouts; export it once its state is held.");
        }

        pause.requireRunning(view);
        if (run.state() == PayoutRun.State.HELD) {
            approvals.requireOfRun(view, id);
        } else if (rail != null) {
            railFiles.requireSame(view, id, options);
        }
        return run;
    }
}
