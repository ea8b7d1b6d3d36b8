package prorata.intake.importing;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;
import prorata.ledger.catalogue.ItemKey;
import prorata.ledger.catalogue.NewIdentifiers;
import prorata.ledger.journal.Assets;
import prorata.platform.access.Caller;
import prorata.platform.store.OperationClass;
import prorata.platform.store.Transaction;
import prorata.platform.value.Id;
import prorata.platform.workflow.Instance;
import prorata.platform.workflow.Message;
import prorata.platform.workflow.Step;
import prorata.platform.workflow.Workflow;
import prorata.platform.workflow.WorkflowQueue;
import prorata.refusal.Refusal;

/**
 * Goes through the rows that wait under one identifier, oldest first, and posts those that now have an item. A row
 * leaves the queue in the transaction that posts it, and is counted by the import that brought it.
 */
@Component
final class UnmatchedWorkflow implements Workflow, NewIdentifiers {
    private static final String PASS = "pass";
    private static final Duration BETWEEN_TRIES = Duration.ofMinutes(15);

    /** @param cause the first refusal so far */
    record Pass(long after, @Nullable String cause) {
        static final Pass START = new Pass(0, null);
    }

    private final WorkflowQueue workflows;
    private final Assets assets;
    private final RowPoster poster;

    UnmatchedWorkflow(WorkflowQueue workflows, Assets assets, RowPoster poster) {
        this.workflows = workflows;
        this.assets = assets;
        this.poster = poster;
    }

    @Override
    public String name() {
        return "unmatched";
    }

    @Override
    public OperationClass operationClass() {
        return OperationClass.BATCH;
    }

    @Override
    public void added(Transaction tx, Set<ItemKey> keys) {
        keys.stream()
                .flatMap(key -> UnmatchedTable.waitingFor(tx, key).stream())
                .distinct()
                .forEach(id -> wake(tx, id));
    }

    /** Sees that a pass is still to come. */
    void retryLater(Transaction tx, Id id, String cause) {
        Unmatched unmatched = UnmatchedTable.get(tx, id);
        if (unmatched.posting()) {
            wake(tx, id);
        } else if (unmatched.cause() == null) {
            UnmatchedTable.setPosting(tx, id, false, cause);
            restart(tx, id).schedule(Message.of(PASS, Pass.START), tx.now().plus(BETWEEN_TRIES));
        }
    }

    @Override
    public void handle(Transaction tx, Step step, Message message) {
        if (!message.type().equals(PASS)) {
            throw message.unexpected();
        }
        Id id = step.subject();
        if (UnmatchedTable.get(tx, id).reason() != null) {
            step.finish(Instance.Status.COMPLETED, "dismissed");
            return;
        }
        Pass pass = message.read(Pass.class);
        List<WaitingRowTable.Waiting> batch = WaitingRowTable.batchUnder(tx, id, pass.after());
        for (WaitingRowTable.Waiting waiting : batch) {
            Refusal refusal = tx.attempt(() -> post(tx, waiting)).refusal();
            pass = new Pass(waiting.id(), pass.cause() == null && refusal != null ? refusal.detail() : pass.cause());
        }
        boolean more = batch.size() == OperationClass.BATCH_SIZE;
        UnmatchedTable.setPosting(tx, id, more, pass.cause());
        if (more) {
            step.schedule(Message.of(PASS, pass), tx.now());
        } else if (pass.cause() != null) {
            step.schedule(Message.of(PASS, Pass.START), tx.now().plus(BETWEEN_TRIES));
        } else {
            step.record("finished", Caller.SYSTEM.principal(), null).finish(Instance.Status.COMPLETED, "posted");
        }
    }

    private void wake(Transaction tx, Id id) {
        UnmatchedTable.setPosting(tx, id, true, null);
        restart(tx, id).schedule(Message.of(PASS, Pass.START), tx.now());
    }

    /** Ends any pass that is under way or planned, so that there is only ever one. */
    private Step restart(Transaction tx, Id id) {
        boolean isFirst = UnmatchedTable.passes(tx, id) == 0;
        UnmatchedTable.countPass(tx, id);
        Step step = isFirst ? workflows.start(tx, this, id) : workflows.open(tx, this, id);
        if (!isFirst) {
            step.finish(Instance.Status.COMPLETED, "posted");
            step.startNextExecution();
        }
        return step.record("started", Caller.SYSTEM.principal(), null);
    }

    /** Says whether it was posted. */
    private boolean post(Transaction tx, WaitingRowTable.Waiting waiting) {
        StoredImport subject = ImportTable.get(tx, waiting.importId());
        if (subject.undo() != null) {
            return false;
        }
        PostingPlan plan = subject.plan();
        StagedRow row = waiting.row();
        PostedRow sale = row.refundOf() == null
                ? null
                : new PostedRows(tx, assets, plan.feed(), plan.schemeOrPlain(), List.of(row)).saleOf(row);
        if (WaitingRowTable.find(tx, sale).isPresent()) {
            throw Refusal.invalidState("Row " + row.number() + " of import " + subject.id()
                    + " refunds a sale that has not been posted. If that sale was dismissed, dismiss this too.");
        }
        FeedCarry carry = new FeedCarry(tx, plan, subject.progress());
        Optional<RowPoster.Posted> posted =
                poster.post(tx, subject, row, sale, carry.of(row.postedAsset(), subject.progress()));
        if (posted.isEmpty() && row.refundOf() != null) {
            throw Refusal.invalidState(
                    "Row " + row.number() + " of import " + subject.id()
                            + " matches no item, and nothing has been posted for the sale that it refunds. Import that sale, or dismiss this.");
        }
        posted.ifPresent(done -> {
            ImportProgress progress =
                    subject.progress().plusWaiting(-row.rows()).plusPosted(row, done.posting());
            ImportedRowTable.markPosted(tx, subject.id(), row, done.posting(), done.entry());
            WaitingRowTable.delete(tx, waiting);
            UnmatchedTable.saveSums(
                    tx, UnmatchedTable.get(tx, waiting.unmatched()).plus(row, -1));
            ImportTable.saveProgress(tx, subject, progress);
            carry.save(tx, progress);
        });
        return posted.isPresent();
    }
}
