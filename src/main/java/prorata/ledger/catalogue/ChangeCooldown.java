package prorata.ledger.catalogue;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.stereotype.Component;
import prorata.ledger.catalogue.CatalogueChange.ChangeState;
import prorata.ledger.governance.Governance;
import prorata.ledger.governance.Restating;
import prorata.platform.access.Caller;
import prorata.platform.audit.AuditLog;
import prorata.platform.events.EventType;
import prorata.platform.events.Events;
import prorata.platform.store.OperationClass;
import prorata.platform.store.Transaction;
import prorata.platform.value.Id;
import prorata.platform.value.Words;
import prorata.platform.workflow.Instance;
import prorata.platform.workflow.Message;
import prorata.platform.workflow.Step;
import prorata.platform.workflow.Workflow;
import prorata.platform.workflow.WorkflowQueue;

/** Sets the moment at which a change's new splits start. Sales go by the clock; the timer only records that it has come. */
@Component
class ChangeCooldown implements Workflow {
    private static final Message DUE = Message.of("due");

    private final Governance governance;
    private final WorkflowQueue workflows;
    private final AuditLog audit;
    private final Events events;
    private final ObjectProvider<Restating> restating;

    ChangeCooldown(
            Governance governance,
            WorkflowQueue workflows,
            AuditLog audit,
            Events events,
            ObjectProvider<Restating> restating) {
        this.governance = governance;
        this.workflows = workflows;
        this.audit = audit;
        this.events = events;
        this.restating = restating;
    }

    @Override
    public String name() {
        return "catalogue_cooldown";
    }

    @Override
    public OperationClass operationClass() {
        return OperationClass.GOVERNANCE;
    }

    /** A change that only adds, or that was activated in an emergency, has nothing to wait for. */
    void begin(Transaction tx, ChangeTable.Stored change) {
        if (change.resplit() == 0
                || change.decidedBy() != null
                || governance.cooldown().isZero()) {
            end(tx, change.id(), tx.now());
            return;
        }
        Instant at = tx.now().plus(governance.cooldown());
        ChangeTable.setState(tx, change.id(), ChangeState.APPLYING, at);
        workflows
                .start(tx, this, change.id())
                .record("waiting", Caller.SYSTEM.principal(), "Due at " + at + ".")
                .schedule(DUE, at);
    }

    void end(Transaction tx, Id change, Instant at) {
        ChangeTable.setState(tx, change, ChangeState.APPLIED, at);
        // Reconciliation reads the time at the end; the words before it are for people.
        audit.record(
                tx,
                Caller.SYSTEM,
                "catalogue_change.applied",
                "catalogue_change:" + change,
                "Put change " + change + " in force from " + at + ".");
        events.publish(tx, EventType.CATALOGUE_CHANGE_APPLIED, change);
        ChangeTable.Stored stored = ChangeTable.get(tx, change);
        if (stored.restateFrom() != null && stored.resplit() > 0) {
            restating.getObject().changeRestates(tx, change, stored.restateFrom());
        }
    }

    @Override
    public void handle(Transaction tx, Step step, Message message) {
        if (!message.equals(DUE)) {
            throw message.unexpected();
        }
        ChangeTable.Stored change = ChangeTable.get(tx, step.subject());
        if (change.state() == ChangeState.APPLYING) {
            end(tx, change.id(), requireNonNull(change.activatesAt()));
        }
        String state = Words.of(ChangeTable.get(tx, change.id()).state());
        step.record(state, Caller.SYSTEM.principal(), null).finish(Instance.Status.COMPLETED, state);
    }
}
