package prorata.ledger.payout;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.springframework.stereotype.Service;
import prorata.ledger.deal.Recoupments;
import prorata.ledger.journal.Account;
import prorata.ledger.journal.Assets;
import prorata.ledger.journal.Entry;
import prorata.ledger.journal.EntryKind;
import prorata.ledger.journal.Journal;
import prorata.ledger.journal.Origin;
import prorata.ledger.journal.Postings;
import prorata.ledger.payee.Funds;
import prorata.ledger.payee.Handover;
import prorata.ledger.payee.Payees;
import prorata.money.Asset;
import prorata.platform.access.Caller;
import prorata.platform.audit.AuditLog;
import prorata.platform.events.Events;
import prorata.platform.store.Transaction;
import prorata.platform.store.View;
import prorata.platform.value.Id;
import prorata.platform.value.Name;
import prorata.platform.value.Words;
import prorata.platform.workflow.HistoryEvent;
import prorata.platform.workflow.Instance;
import prorata.platform.workflow.Message;
import prorata.platform.workflow.Step;
import prorata.platform.workflow.WorkItems;
import prorata.platform.workflow.Workflow;
import prorata.platform.workflow.WorkflowQueue;
import prorata.refusal.Code;
import prorata.refusal.Refusal;

/** What each change of a payout's state does to the money, the history and the queue. Callers check that it is allowed. */
@Service
public class PayoutWorkflow implements Workflow {

    static final String RESULT = "result";
    private static final Message STALLED = Message.of("stalled");
    private static final Duration STALL = Duration.ofDays(1);

    /** A worker's ack. */
    record Result(PayoutOutcome outcome, PayoutNote note, Name principal) {}

    private final Assets assets;
    private final Journal journal;
    private final Payees payees;
    private final Funds funds;
    private final WorkflowQueue workflows;
    private final WorkItems workItems;
    private final Events events;
    private final Handover handover;
    private final AuditLog audit;
    private final Recoupments recoupments;

    PayoutWorkflow(
            Assets assets,
            Journal journal,
            Payees payees,
            Funds funds,
            WorkflowQueue workflows,
            WorkItems workItems,
            Events events,
            Handover handover,
            AuditLog audit,
            Recoupments recoupments) {
        this.assets = assets;
        this.journal = journal;
        this.payees = payees;
        this.funds = funds;
        this.workflows = workflows;
        this.workItems = workItems;
        this.events = events;
        this.handover = handover;
        this.audit = audit;
        this.recoupments = recoupments;
    }

    @Override
    public String name() {
        return "payout";
    }

    @Override
    public void handle(Transaction tx, Step step, Message message) {
        Payout payout = PayoutTable.get(tx, assets, step.subject());
        if (message.type().equals(RESULT)) {
            Result result = message.read(Result.class);
            if (payout.state().awaitsResult()) {
                enter(tx, step, payout, result.outcome().state(), result.principal(), result.note());
            }
        } else if (message.equals(STALLED)) {
            sendToReview(tx, step, payout, "No result came in 24 hours.");
        } else if (message.equals(Message.EXHAUSTED)) {
            sendToReview(tx, step, payout, "The workers used up their attempts.");
        } else {
            throw message.unexpected();
        }
    }

    public Payout move(Transaction tx, Payout payout, Payout.State to, Caller caller, PayoutNote note) {
        enter(tx, workflows.open(tx, this, payout.id()), payout, to, caller.principal(), note);
        return PayoutTable.get(tx, assets, payout.id());
    }

    /** Refuses a result that is about an earlier attempt: acting on it would give back, or write off, a later payment. */
    public void requirePresentAttempt(View view, Payout payout, Payout.State result, PayoutNote note) {
        if (note.providerKey() != null) {
            if (!note.providerKey().equals(payout.providerKey())) {
                throw new Refusal(
                        Code.STALE_ATTEMPT,
                        "provider_key is not that of the present attempt at payout " + payout.id()
                                + ", so this result is about an earlier one, or another payout. Nothing was changed.");
            }
        } else if (isSetback(Words.of(result)) && note.reference() != null) {
            List<HistoryEvent> history = history(view, payout.id());
            int present = history.get(history.size() - 1).execution();
            if (history.stream()
                    .anyMatch(event ->
                            event.execution() < present && isSetback(event.type()) && note.hasReferenceOf(event))) {
                throw new Refusal(
                        Code.STALE_ATTEMPT,
                        "The reference " + Refusal.quote(note.reference())
                                + " is that of an earlier attempt's failure or return, and payout " + payout.id()
                                + " has been retried since. If the present attempt has really come back too, give its provider_key.");
            }
        }
    }

    private static boolean isSetback(String state) {
        return state.equals(Words.of(Payout.State.FAILED)) || state.equals(Words.of(Payout.State.RETURNED));
    }

    List<HistoryEvent> history(View view, Id payout) {
        return workflows.history(view, Instance.idOf(name(), payout));
    }

    private void sendToReview(Transaction tx, Step step, Payout payout, String cause) {
        if (payout.state() != Payout.State.PROCESSING) {
            return;
        }
        Optional<Instant> leaseEnd = workItems.leasedUntil(tx, WorkQueue.of(payout.payTo()).stored, payout.id());
        if (leaseEnd.isPresent()) {
            // A worker may be sending it right now, and an operator who failed it would have it paid twice.
            step.schedule(STALLED, leaseEnd.get());
        } else {
            PayoutNote note = PayoutNote.because(cause + " Ask the provider whether it was sent.");
            enter(tx, step, payout, Payout.State.NEEDS_REVIEW, Caller.SYSTEM.principal(), note);
        }
    }

    private void enter(Transaction tx, Step step, Payout payout, Payout.State state, Name principal, PayoutNote note) {
        post(tx, payout, state, payout.origin().followUp(tx, principal));
        PayoutTable.setState(tx, payout.id(), state, note);
        step.record(Words.of(state), principal, note.describe());
        events.publish(tx, state.event, payout.id());
        if (state == Payout.State.PROCESSING) {
            step.schedule(STALLED, tx.now().plus(STALL));
            return;
        }
        workItems.remove(tx, WorkQueue.of(payout.payTo()).stored, payout.id());
        if (state != Payout.State.NEEDS_REVIEW) {
            audit.record(
                    tx,
                    principal,
                    "payout." + Words.of(state),
                    "payout:" + payout.id(),
                    payout.amount().toPlainString() + " " + payout.asset() + " for " + payout.payee()
                            + (note.describe() == null ? "." : ". " + note.describe()));
            step.finish(
                    state == Payout.State.COMPLETED ? Instance.Status.COMPLETED : Instance.Status.FAILED,
                    Words.of(state));
        }
    }

    private void post(Transaction tx, Payout payout, Payout.State state, Origin origin) {
        Asset asset = assets.get(tx, payout.asset());
        long units = asset.units("amount", payout.amount());
        long fee = asset.units("fee", payout.fee());
        Name payee = payout.payee();
        Account escrow = Account.of(payee, Account.Pocket.ESCROW);
        Postings postings = new Postings(asset);
        switch (state) {
            case COMPLETED -> {
                postings.move(escrow, Account.PAYOUTS, units - fee).move(escrow, Account.PAYOUT_FEES, fee);
                journal.post(tx, EntryKind.PAYOUT_COMPLETION, payout.id(), origin, postings);
                payees.addPaidOut(tx, payee, asset, units);
            }
            case FAILED, CANCELLED -> {
                funds.give(tx, postings, escrow, payee, units);
                recoupments.afterReturn(tx, journal.post(tx, EntryKind.PAYOUT_RELEASE, payout.id(), origin, postings));
            }
            case RETURNED -> {
                funds.give(tx, postings, Account.PAYOUTS, payee, units - fee);
                funds.give(tx, postings, Account.PAYOUT_FEES, payee, fee);
                Entry entry = journal.post(tx, EntryKind.PAYOUT_RETURN, payout.id(), origin, postings);
                payees.addPaidOut(tx, payee, asset, -units);
                handover.passOn(tx, origin, payee, asset);
                recoupments.afterReturn(tx, entry);
            }
            case PROCESSING, NEEDS_REVIEW -> {}
            case HELD ->
                throw new IllegalArgumentException("Holding starts an execution, and is not a change within one");
        }
    }
}
