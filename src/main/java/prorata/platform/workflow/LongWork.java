package prorata.platform.workflow;

import java.time.Duration;
import java.util.function.Supplier;
import prorata.platform.access.Caller;
import prorata.platform.store.OperationClass;
import prorata.platform.store.Store;
import prorata.platform.store.Transaction;
import prorata.platform.store.View;
import prorata.platform.value.Id;
import prorata.platform.value.Name;

/**
 * Work that is done a batch at a time and survives a crash. Whoever starts it does the batches while their caller waits;
 * a timer set at the start has the workers finish whatever is left. Both may be at it together.
 */
public abstract class LongWork implements Workflow {
    private static final Message CONTINUE = Message.of("continue");
    private static final Duration RECHECK = Duration.ofSeconds(2);
    private static final Duration HEAD_START = Duration.ofSeconds(5);
    private static final Duration LONGEST_CALL = Duration.ofSeconds(20);

    private final Store store;
    private final WorkflowQueue workflows;

    protected LongWork(Store store, WorkflowQueue workflows) {
        this.store = store;
        this.workflows = workflows;
    }

    /** Does the next batch, if there is one, and says whether more are left. */
    protected abstract boolean doBatch(Transaction tx, Id subject);

    /** Whether the next batch must wait for something else to end. The workers then ask again every two seconds. */
    protected boolean mustWait(View view) {
        return false;
    }

    /** Call it in the transaction that creates the subject. */
    protected final void begin(Transaction tx, Id subject, Name principal) {
        workflows
                .start(tx, this, subject)
                .record("started", principal, null)
                .schedule(CONTINUE, tx.now().plus(HEAD_START));
    }

    /** Does batches on the calling thread, for up to 20 seconds. */
    protected final void drive(Id subject) {
        long deadline = System.nanoTime() + LONGEST_CALL.toNanos();
        boolean more = true;
        while (more && deadline - System.nanoTime() > 0) {
            more = store.write(
                    OperationClass.BATCH,
                    tx -> isRunning(tx, subject)
                            && !mustWait(tx)
                            && advance(tx, subject, () -> workflows.open(tx, this, subject)));
        }
    }

    @Override
    public final OperationClass operationClass() {
        return OperationClass.BATCH;
    }

    @Override
    public final void handle(Transaction tx, Step step, Message message) {
        if (!message.equals(CONTINUE)) {
            throw message.unexpected();
        }
        if (mustWait(tx)) {
            step.schedule(CONTINUE, tx.now().plus(RECHECK));
        } else if (advance(tx, step.subject(), () -> step)) {
            step.schedule(CONTINUE, tx.now());
        }
    }

    private boolean isRunning(View view, Id subject) {
        return workflows.get(view, Instance.idOf(name(), subject)).status() == Instance.Status.RUNNING;
    }

    private boolean advance(Transaction tx, Id subject, Supplier<Step> step) {
        boolean more = doBatch(tx, subject);
        if (!more) {
            step.get()
                    .record("finished", Caller.SYSTEM.principal(), null)
                    .finish(Instance.Status.COMPLETED, "finished");
        }
        return more;
    }
}
