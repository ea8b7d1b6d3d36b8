package prorata.intake.importing;

import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.function.Supplier;
import org.springframework.stereotype.Component;
import prorata.intake.importing.Import.ImportState;
import prorata.platform.access.Caller;
import prorata.platform.events.EventType;
import prorata.platform.events.Events;
import prorata.platform.store.OperationClass;
import prorata.platform.store.Transaction;
import prorata.platform.store.View;
import prorata.platform.value.Id;
import prorata.platform.value.Words;
import prorata.platform.workflow.Instance;
import prorata.platform.workflow.Message;
import prorata.platform.workflow.Step;
import prorata.platform.workflow.Workflow;
import prorata.platform.workflow.WorkflowQueue;
import prorata.refusal.Code;
import prorata.refusal.Refusal;

/**
 * Takes an import from staging to its end. All that it needs is in the database and each batch is one transaction, so
 * a waiting caller and the workers of any server may all be at it together, and any of them may die.
 */
@Component
final class ImportWorkflow implements Workflow {
    private static final Duration LONGEST_SILENCE = Duration.ofMinutes(5);
    private static final Message WATCH_STAGING = Message.of("watch_staging");
    private static final Message CONTINUE = Message.of("continue");

    private final WorkflowQueue workflows;
    private final BatchPoster poster;
    private final Events events;

    ImportWorkflow(WorkflowQueue workflows, BatchPoster poster, Events events) {
        this.workflows = workflows;
        this.poster = poster;
        this.events = events;
    }

    @Override
    public String name() {
        return "import";
    }

    @Override
    public OperationClass operationClass() {
        return OperationClass.BATCH;
    }

    Id beginStaging(Transaction tx, PostingPlan plan, ImportProgress progress) {
        Id id = ImportTable.insert(tx, ImportState.STAGING, plan, progress);
        workflows
                .start(tx, this, id)
                .record("staging", plan.principal(), null)
                .schedule(WATCH_STAGING, tx.now().plus(LONGEST_SILENCE));
        return id;
    }

    /** Call it in each transaction that stores some of the import's rows. */
    void keepStaging(Transaction tx, Id id) {
        // This changes only the time, which tells the watch that the caller is alive.
        ImportTable.update(tx, id, ImportState.STAGING, requireStaging(tx, id).progress());
    }

    /** From here on, the import ends whatever becomes of its caller. */
    void release(Transaction tx, Id id) {
        StoredImport subject = requireStaging(tx, id);
        ImportTable.update(tx, id, ImportState.RUNNING, subject.progress());
        workflows
                .open(tx, this, id)
                .record("started", subject.plan().principal(), null)
                .schedule(CONTINUE, tx.now());
    }

    void abandonUnlessReleased(Transaction tx, Id id) {
        StoredImport subject = ImportTable.get(tx, id);
        if (subject.state() == ImportState.STAGING) {
            abandon(tx, subject, workflows.open(tx, this, id));
        }
    }

    /** Posts the next batch for a caller who waits, and gives the import as it then is. */
    StoredImport advance(Transaction tx, StoredImport subject) {
        return subject.state() == ImportState.RUNNING
                ? postBatch(tx, subject, () -> workflows.open(tx, this, subject.id()))
                : subject;
    }

    @Override
    public void handle(Transaction tx, Step step, Message message) {
        StoredImport subject = ImportTable.get(tx, step.subject());
        if (message.equals(WATCH_STAGING)) {
            watch(tx, subject, step);
        } else if (message.equals(CONTINUE)) {
            proceed(tx, subject, step);
        } else {
            throw message.unexpected();
        }
    }

    /** A caller who waited may have finished the import already, and then there is nothing to do. */
    private void proceed(Transaction tx, StoredImport subject, Step step) {
        if (subject.state() == ImportState.RUNNING) {
            if (!postBatch(tx, subject, () -> step).state().isFinished()) {
                step.schedule(CONTINUE, tx.now());
            }
        } else if (subject.state() == ImportState.ABANDONED) {
            if (ImportTable.discardBatches(tx, subject.id()) || SummaryTable.discard(tx, subject.id())) {
                step.schedule(CONTINUE, tx.now());
            } else {
                step.finish(Instance.Status.COMPLETED, Words.of(subject.state()));
            }
        }
    }

    private void watch(Transaction tx, StoredImport subject, Step step) {
        if (subject.state() != ImportState.STAGING) {
            return;
        }
        Instant deadline = subject.updatedAt().plus(LONGEST_SILENCE);
        if (deadline.isAfter(tx.now())) {
            step.schedule(WATCH_STAGING, deadline);
        } else {
            abandon(tx, subject, step);
        }
    }

    private static void abandon(Transaction tx, StoredImport subject, Step step) {
        ImportTable.update(tx, subject.id(), ImportState.ABANDONED, subject.progress());
        step.record("abandoned", Caller.SYSTEM.principal(), null).schedule(CONTINUE, tx.now());
    }

    /** @param step asked for only after the last batch, to spare the others a look-up */
    private StoredImport postBatch(Transaction tx, StoredImport subject, Supplier<Step> step) {
        Optional<StoredImport> ahead = aheadOf(tx, subject);
        if (ahead.isPresent()) {
            postBatch(
                    tx, ahead.get(), () -> workflows.open(tx, this, ahead.get().id()));
            return subject;
        }
        ImportProgress progress = subject.progress();
        if (progress.batches() < subject.plan().batches()) {
            progress = poster.post(tx, subject, ImportTable.takeBatch(tx, subject.id(), progress.batches()));
        }
        // The rows behind summaries are filed last, a block to a transaction.
        boolean more = progress.batches() < subject.plan().batches()
                || (subject.plan().summed() != null && SummaryTable.fileBlock(tx, subject.id()));
        ImportState state = more ? ImportState.RUNNING : progress.finalState();
        ImportTable.update(tx, subject.id(), state, progress);
        if (state.isFinished()) {
            events.publish(tx, EventType.IMPORT_FINISHED, subject.id());
            step.get()
                    .record("finished", Caller.SYSTEM.principal(), null)
                    .finish(Instance.Status.COMPLETED, Words.of(state));
        }
        return subject.with(state, progress, tx.now());
    }

    /**
     * A feed's imports that carry fractions take turns, since side by side each could leave the feed almost a unit out.
     * And all wait for one with summaries, whose rows are known only at its end. One that has to wait helps the other.
     */
    private static Optional<StoredImport> aheadOf(View view, StoredImport subject) {
        if (subject.progress().batches() > 0 || subject.plan().summed() != null) {
            return Optional.empty();
        }
        return ImportTable.running(view, subject.plan().feed()).stream()
                .filter(other -> other.plan().summed() != null
                        || (subject.plan().carriesFractions()
                                && other.plan().carriesFractions()
                                && other.progress().batches() > 0))
                .findFirst();
    }

    private static StoredImport requireStaging(View view, Id id) {
        StoredImport subject = ImportTable.get(view, id);
        if (subject.state() != ImportState.STAGING) {
            throw new Refusal(
                    Code.UNAVAILABLE, "Storing the file stalled for too long, and nothing was posted; send it again.");
        }
        return subject;
    }
}
