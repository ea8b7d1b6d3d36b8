package prorata.intake.importing;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.springframework.stereotype.Component;
import prorata.intake.importing.Import.ImportState;
import prorata.ledger.clawback.Undoing;
import prorata.ledger.restatement.Restatements;
import prorata.platform.access.Caller;
import prorata.platform.access.Scope;
import prorata.platform.events.EventType;
import prorata.platform.events.Events;
import prorata.platform.store.OperationClass;
import prorata.platform.store.Transaction;
import prorata.platform.value.Id;
import prorata.platform.value.Name;
import prorata.platform.value.Words;
import prorata.platform.workflow.Instance;
import prorata.platform.workflow.Message;
import prorata.platform.workflow.Step;
import prorata.platform.workflow.Workflow;
import prorata.platform.workflow.WorkflowQueue;

/**
 * Drops an import's waiting rows, takes back its entries, newest first so that refunds go before their sales, and then frees its rows. Each
 * batch is one transaction, so a waiting caller and any server's workers may all be at it, and any of them may die.
 */
@Component
final class UndoWorkflow implements Workflow {
    private static final Message CONTINUE = Message.of("continue");

    /** Freeing a row is one deletion, so this many stay well inside the budget of a transaction. */
    private static final int ROWS_FREED_AT_ONCE = 250;

    private final WorkflowQueue workflows;
    private final Undoing undoing;
    private final Events events;
    private final WaitingRows waiting;
    private final Restatements restatements;

    UndoWorkflow(
            WorkflowQueue workflows, Undoing undoing, Events events, WaitingRows waiting, Restatements restatements) {
        this.workflows = workflows;
        this.undoing = undoing;
        this.events = events;
        this.waiting = waiting;
        this.restatements = restatements;
    }

    @Override
    public String name() {
        return "import_undo";
    }

    @Override
    public OperationClass operationClass() {
        return OperationClass.BATCH;
    }

    /** From here on, the undo ends whatever becomes of its caller. */
    void begin(Transaction tx, StoredImport subject, Name principal, String reason) {
        new FeedCarry(tx, subject.plan(), subject.progress()).giveBack(tx, subject.progress());
        ImportTable.saveUndo(tx, subject.with(UndoProgress.begun(reason, principal, tx.now())));
        workflows
                .start(tx, this, subject.id())
                .record("started", principal, reason)
                .schedule(CONTINUE, tx.now());
    }

    /** Does the next batch for a caller who waits, and gives the import as it then is. */
    StoredImport advance(Transaction tx, StoredImport subject) {
        return doBatch(tx, subject, () -> workflows.open(tx, this, subject.id()));
    }

    @Override
    public void handle(Transaction tx, Step step, Message message) {
        if (!message.equals(CONTINUE)) {
            throw message.unexpected();
        }
        if (doBatch(tx, ImportTable.get(tx, step.subject()), () -> step).state() == ImportState.UNDOING) {
            step.schedule(CONTINUE, tx.now());
        }
    }

    /** @param step asked for only after the last batch, to spare the others a look-up */
    private StoredImport doBatch(Transaction tx, StoredImport subject, Supplier<Step> step) {
        UndoProgress undo = subject.undo();
        if (undo == null || subject.state() != ImportState.UNDOING) {
            return subject;
        }
        Optional<StoredImport> dropped = waiting.drop(tx, subject);
        UndoProgress next = dropped.isPresent() ? undo.plusBatch(List.of(), false) : takeBack(tx, subject, undo);
        StoredImport after = dropped.orElse(subject).with(next);
        boolean more = next.finishedAt() == null;
        ImportTable.saveUndo(tx, after);
        if (!more) {
            events.publish(tx, EventType.IMPORT_UNDONE, subject.id());
            if (Boolean.TRUE.equals(next.movedTiers())) {
                restatements.afterUndo(tx, subject.id());
            }
            step.get()
                    .record("finished", Caller.SYSTEM.principal(), null)
                    .finish(Instance.Status.COMPLETED, Words.of(after.state()));
        }
        return after;
    }

    /** Summaries are freed before the rows behind them, so that no row can come again while its summary is known. */
    private UndoProgress takeBack(Transaction tx, StoredImport subject, UndoProgress undo) {
        Caller caller = new Caller(undo.principal(), Set.of(Scope.ADJUST), Set.of());
        List<Id> entries = ImportEntryTable.newestBefore(tx, subject.id(), undo.lastEntry());
        entries.forEach(entry -> undoing.undo(tx, caller, entry, undo.reason()));
        if (!entries.isEmpty() || ImportedRowTable.free(tx, subject.id(), ROWS_FREED_AT_ONCE)) {
            return undo.plusBatch(entries, undoing.movesTiers(tx, entries));
        }
        PostingPlan.Summed summed = subject.plan().summed();
        RowIdentity next = summed == null
                ? null
                : SummaryTable.free(
                        tx, subject.id(), requireNonNullElse(undo.freedUpTo(), summed.first()), summed.last());
        return next == null ? undo.finished(tx.now()) : undo.plusFreed(next);
    }
}
