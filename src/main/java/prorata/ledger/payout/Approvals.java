package prorata.ledger.payout;

import java.util.List;
import java.util.Optional;
import org.springframework.stereotype.Service;
import prorata.ledger.journal.Entries;
import prorata.ledger.journal.EntryKind;
import prorata.platform.access.Caller;
import prorata.platform.audit.AuditLog;
import prorata.platform.events.EventType;
import prorata.platform.events.Events;
import prorata.platform.settings.Settings;
import prorata.platform.store.Transaction;
import prorata.platform.store.View;
import prorata.platform.value.Id;
import prorata.platform.value.Name;
import prorata.platform.workflow.WorkItems;
import prorata.platform.workflow.WorkflowQueue;
import prorata.refusal.Code;
import prorata.refusal.Refusal;

/**
 * With PRORATA_PAYOUT_APPROVALS=1, no money leaves on one principal's word. An approval is of one attempt, whose amount
 * and destination were fixed when it was held.
 */
@Service
public class Approvals {
    private final boolean required;
    private final Entries entries;
    private final PayoutWorkflow workflow;
    private final WorkflowQueue workflows;
    private final WorkItems workItems;
    private final AuditLog audit;
    private final Events events;

    Approvals(
            Settings settings,
            Entries entries,
            PayoutWorkflow workflow,
            WorkflowQueue workflows,
            WorkItems workItems,
            AuditLog audit,
            Events events) {
        this.required = settings.number("PRORATA_PAYOUT_APPROVALS", 0, 0, 1) == 1;
        this.entries = entries;
        this.workflow = workflow;
        this.workflows = workflows;
        this.workItems = workItems;
        this.audit = audit;
        this.events = events;
    }

    public boolean areRequired() {
        return required;
    }

    public Optional<Name> ofRun(View view, Id run) {
        return PayoutTable.approverOfRun(view, run);
    }

    /** The latest runs that have held payouts and no approval. */
    public List<Id> waitingRuns(View view, int most) {
        return required ? PayoutTable.unapprovedRuns(view, most) : List.of();
    }

    public void requireOfRun(View view, Id run) {
        if (required && ofRun(view, run).isEmpty()) {
            throw missing("Run " + run);
        }
    }

    /** For a run that has finished holding. A second approval changes nothing. */
    public void approveRun(Transaction tx, Caller caller, Id run, Name starter) {
        requireAnother(caller, starter, "run");
        if (ofRun(tx, run).isEmpty()) {
            PayoutTable.approveRun(tx, run, caller.principal());
            workItems.hurry(tx, WorkQueue.STRIPE.stored, null);
            audit.record(tx, caller, "payout_run.approved", "payout_run:" + run, "Approved run " + run + ".");
            events.publish(tx, EventType.PAYOUT_RUN_APPROVED, run);
        }
    }

    boolean isMissing(Payout payout) {
        return required && payout.state() == Payout.State.HELD && payout.approvedBy() == null;
    }

    void require(Payout payout) {
        if (isMissing(payout)) {
            throw missing("Payout " + payout.id());
        }
    }

    /** For a held payout that is in no run. A second approval changes nothing. */
    void approve(Transaction tx, Caller caller, Payout payout) {
        requireAnother(caller, holder(tx, payout), "payout");
        if (payout.approvedBy() == null) {
            PayoutTable.approve(tx, payout.id(), caller.principal());
            workflows.open(tx, workflow, payout.id()).record("approved", caller.principal(), null);
            workItems.hurry(tx, WorkQueue.of(payout.payTo()).stored, payout.id());
            audit.record(
                    tx,
                    caller,
                    "payout.approved",
                    "payout:" + payout.id(),
                    "Approved " + payout.amount().toPlainString() + " " + payout.asset() + " for " + payout.payee()
                            + ".");
            events.publish(tx, EventType.PAYOUT_APPROVED, payout.id());
        }
    }

    /** Whoever made the present attempt. */
    public Name holder(View view, Payout payout) {
        List<Id> holds = entries.about(view, EntryKind.PAYOUT_HOLD, payout.id());
        return holds.isEmpty()
                ? payout.origin().principal()
                : entries.get(view, holds.get(holds.size() - 1)).origin().principal();
    }

    private static void requireAnother(Caller caller, Name maker, String what) {
        if (caller.principal().equals(maker)) {
            throw new Refusal(
                    Code.SELF_APPROVAL,
                    Refusal.quote(maker) + " made this " + what + ", so another principal must approve it.");
        }
    }

    private static Refusal missing(String what) {
        return new Refusal(
                Code.APPROVAL_REQUIRED,
                what + " needs the approval of a second principal, with the scope approve, before its money leaves.");
    }
}
