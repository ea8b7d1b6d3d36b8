package prorata.ledger.governance;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.Optional;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.stereotype.Component;
import prorata.ledger.payee.Payees;
import prorata.platform.access.Caller;
import prorata.platform.audit.AuditLog;
import prorata.platform.events.EventType;
import prorata.platform.events.Events;
import prorata.platform.store.OperationClass;
import prorata.platform.store.Transaction;
import prorata.platform.value.Name;
import prorata.platform.value.Times;
import prorata.platform.value.Words;
import prorata.platform.workflow.Instance;
import prorata.platform.workflow.Message;
import prorata.platform.workflow.Step;
import prorata.platform.workflow.Workflow;
import prorata.platform.workflow.WorkflowQueue;

/** Brings approved versions into force. A timer does it on time; whatever touches the rule first does it if that is late. */
@Component
class Activation implements Workflow {
    private static final Message DUE = Message.of("due");

    private final WorkflowQueue workflows;
    private final Payees payees;
    private final AuditLog audit;
    private final Events events;
    private final ObjectProvider<Restating> restating;

    Activation(
            WorkflowQueue workflows,
            Payees payees,
            AuditLog audit,
            Events events,
            ObjectProvider<Restating> restating) {
        this.workflows = workflows;
        this.payees = payees;
        this.audit = audit;
        this.events = events;
        this.restating = restating;
    }

    @Override
    public String name() {
        return "rule";
    }

    @Override
    public OperationClass operationClass() {
        return OperationClass.GOVERNANCE;
    }

    @Override
    public void handle(Transaction tx, Step step, Message message) {
        if (!message.equals(DUE)) {
            throw message.unexpected();
        }
        catchUp(tx, RuleTable.version(tx, step.subject()).name());
        Rule rule = RuleTable.get(tx, step.subject());
        if (rule.isOpen()) {
            // This server's clock is behind the one that fetched the timer.
            step.schedule(DUE, requireNonNull(rule.activatesAt()));
        } else {
            step.record(Words.of(rule.state()), Caller.SYSTEM.principal(), null)
                    .finish(Instance.Status.COMPLETED, Words.of(rule.state()));
        }
    }

    void schedule(Transaction tx, Caller caller, Rule rule, Instant at) {
        RuleTable.setState(tx, rule, Rule.State.APPROVED, at);
        events.publish(tx, EventType.RULE_APPROVED, rule.id());
        if (at.isAfter(tx.now())) {
            workflows
                    .start(tx, this, rule.id())
                    .record("approved", caller.principal(), "Due at " + at + ".")
                    .schedule(DUE, at);
        }
        catchUp(tx, rule.name());
    }

    /** Activates the earliest version that is due, as of the time it was due. */
    void catchUp(Transaction tx, Name name) {
        for (RuleTable.Slot slot : RuleTable.schedule(tx, name)) {
            if (slot.state() == Rule.State.APPROVED && !slot.from().isAfter(tx.now())) {
                activate(tx, RuleTable.get(tx, slot.id()), slot.from());
                return;
            }
        }
    }

    void activate(Transaction tx, Rule rule, Instant wanted) {
        Optional<RuleTable.Slot> current = RuleTable.active(tx, rule.name());
        // Versions follow one another even if the clock has been set back.
        Instant at = Times.later(wanted, current.map(RuleTable.Slot::from).orElse(wanted));
        current.ifPresent(slot -> {
            RuleTable.supersede(tx, RuleTable.get(tx, slot.id()), at);
            events.publish(tx, EventType.RULE_SUPERSEDED, slot.id());
        });
        RuleTable.setState(tx, rule, Rule.State.ACTIVE, at);
        rule.terms().namedPayees().forEach(payee -> payees.ensure(tx, payee));
        // Reconciliation reads the time at the end; the words before it are for people.
        String detail = "Put " + rule.describe() + " in force from " + at + ".";
        audit.record(tx, Caller.SYSTEM, "rule.activated", "rule:" + rule.id(), detail);
        events.publish(tx, EventType.RULE_ACTIVATED, rule.id());
        Instant since = rule.terms().restateFrom();
        if (since != null && current.isPresent()) {
            restating.getObject().ruleRestates(tx, rule.id(), since);
        }
        // The other proposals were judged against a version that is no longer in force.
        for (Rule stale : RuleTable.open(tx, rule.name())) {
            reject(
                    tx,
                    Caller.SYSTEM,
                    stale,
                    "Its base was superseded by version " + rule.version() + "; propose it again.");
        }
    }

    void reject(Transaction tx, Caller caller, Rule rule, String reason) {
        RuleTable.setState(tx, rule, Rule.State.REJECTED, null);
        RuleTable.setDecision(tx, rule, caller.principal(), reason);
        audit.record(tx, caller, "rule.rejected", "rule:" + rule.id(), "Rejected " + rule.describe() + ": " + reason);
        events.publish(tx, EventType.RULE_REJECTED, rule.id());
    }
}
