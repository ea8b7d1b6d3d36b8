package prorata.platform.workflow;

import java.time.Instant;
import org.jspecify.annotations.Nullable;
import prorata.platform.store.Transaction;
import prorata.platform.value.Id;
import prorata.platform.value.Name;

/** What can be done to an instance within one transaction. */
public final class Step {
    private final WorkflowQueue queue;
    private final Transaction tx;
    private final String instance;
    private int execution;
    private int lastEvent;

    Step(WorkflowQueue queue, Transaction tx, String instance, int execution, int lastEvent) {
        this.queue = queue;
        this.tx = tx;
        this.instance = instance;
        this.execution = execution;
        this.lastEvent = lastEvent;
    }

    public String instance() {
        return instance;
    }

    /** The id of the payout, escrow or other resource that the instance is about. */
    public Id subject() {
        return Id.parse(instance.substring(instance.indexOf(':') + 1));
    }

    /** Appends to the history. */
    public Step record(String type, Name principal, @Nullable String detail) {
        InstanceTable.append(
                tx, instance, new HistoryEvent(execution, ++lastEvent, type, principal.value(), detail, tx.now()));
        return this;
    }

    public void schedule(Message message, Instant visibleAt) {
        queue.enqueue(tx, instance, message, visibleAt);
    }

    /** Ends the execution, and with it the timers that it had set. */
    public void finish(Instance.Status status, String output) {
        tx.update(
                "UPDATE workflow_executions SET status = ?, output = ? WHERE instance = ? AND number = ?",
                status,
                output,
                instance,
                execution);
        tx.update("DELETE FROM workflow_messages WHERE instance = ?", instance);
    }

    public Step startNextExecution() {
        execution++;
        lastEvent = 0;
        tx.update("UPDATE workflow_instances SET execution = ? WHERE id = ?", execution, instance);
        InstanceTable.addExecution(tx, instance, execution);
        return this;
    }
}
