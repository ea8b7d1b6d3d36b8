package prorata.ledger.payout;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;
import prorata.ledger.deal.Recoupments;
import prorata.ledger.journal.Account;
import prorata.ledger.journal.Entry;
import prorata.ledger.journal.EntryKind;
import prorata.ledger.journal.Journal;
import prorata.ledger.journal.Origin;
import prorata.ledger.journal.Postings;
import prorata.ledger.payee.Funds;
import prorata.ledger.payee.Payees;
import prorata.ledger.payee.Position;
import prorata.ledger.payee.Rail;
import prorata.ledger.payee.Recipient;
import prorata.money.Asset;
import prorata.platform.audit.AuditLog;
import prorata.platform.events.EventType;
import prorata.platform.events.Events;
import prorata.platform.settings.Settings;
import prorata.platform.store.Transaction;
import prorata.platform.store.View;
import prorata.platform.value.Id;
import prorata.platform.value.Secrets;
import prorata.platform.workflow.Step;
import prorata.platform.workflow.WorkItems;
import prorata.platform.workflow.WorkflowQueue;
import prorata.refusal.Code;
import prorata.refusal.Refusal;

/** Sets money aside for a payout, which starts an execution of its workflow. */
@Service
public class Holds {

    private final PayoutWorkflow workflow;
    private final PayoutPause pause;
    private final Journal journal;
    private final Payees payees;
    private final Funds funds;
    private final WorkflowQueue workflows;
    private final WorkItems workItems;
    private final Events events;
    private final int maxAttempts;
    private final AuditLog audit;
    private final List<IncomeUnderWay> income;
    private final Recoupments recoupments;

    Holds(
            PayoutWorkflow workflow,
            PayoutPause pause,
            Journal journal,
            Payees payees,
            Funds funds,
            WorkflowQueue workflows,
            WorkItems workItems,
            Events events,
            Settings settings,
            AuditLog audit,
            List<IncomeUnderWay> income,
            Recoupments recoupments) {
        this.workflow = workflow;
        this.pause = pause;
        this.journal = journal;
        this.payees = payees;
        this.funds = funds;
        this.workflows = workflows;
        this.workItems = workItems;
        this.events = events;
        this.maxAttempts = settings.number("PRORATA_PAYOUT_ATTEMPTS", 5, 1, 100);
        this.audit = audit;
        this.income = income;
        this.recoupments = recoupments;
    }

    /** @return the new payout's id */
    public Id hold(Transaction tx, Origin origin, Hold hold) {
        requireAllowed(tx, hold);
        return create(tx, origin, hold, null);
    }

    /** For money that has left already, whatever the ledger would have said. What the payee lacks becomes debt. */
    Id holdSent(Transaction tx, Origin origin, Hold hold) {
        return create(tx, origin, hold, null);
    }

    /** For what is left of a payout that was cut. It goes where that would have gone, under the same approval. */
    Id holdRest(Transaction tx, Payout cut, Hold rest) {
        Origin first = cut.origin();
        return create(
                tx,
                new Origin(first.principal(), first.reference(), first.memo(), first.metadata(), tx.now()),
                rest,
                cut);
    }

    void holdAgain(Transaction tx, Origin origin, Payout payout, Hold hold) {
        requireAllowed(tx, hold);
        Id id = payout.id();
        post(tx, EntryKind.PAYOUT_HOLD, id, origin, hold);
        String providerKey = Secrets.token();
        if (payout.run() != null) {
            RetriedTable.insert(tx, id);
        }
        Recipient recipient = Recipient.of(payees.ensure(tx, hold.payee()));
        PayoutTable.holdAgain(tx, id, hold, recipient, providerKey);
        begin(tx, workflows.open(tx, workflow, id).startNextExecution(), hold, recipient, origin, providerKey);
        audit(tx, origin, "payout.retried", id, hold);
    }

    /** Whether it was held while income was half posted, and that may still be so. */
    boolean awaitsIncome(View view, Id payout) {
        return PayoutTable.wasHeldMidIncome(view, payout) && IncomeUnderWay.any(income, view);
    }

    private Id create(Transaction tx, Origin origin, Hold hold, @Nullable Payout cut) {
        Id id = tx.nextId("payouts");
        Entry entry = post(tx, hold.advance() ? EntryKind.ADVANCE : EntryKind.PAYOUT_HOLD, id, origin, hold);
        String providerKey = Secrets.token();
        Recipient recipient =
                cut == null ? Recipient.of(payees.ensure(tx, hold.payee())) : PayoutTable.recipient(tx, cut.id());
        PayoutTable.insert(tx, id, entry.id(), hold, recipient, providerKey, cut == null ? null : cut.id());
        if (cut != null && cut.run() == null && cut.approvedBy() != null) {
            PayoutTable.approve(tx, id, cut.approvedBy());
        }
        begin(tx, workflows.start(tx, workflow, id), hold, recipient, origin, providerKey);
        audit(tx, origin, "payout.held", id, hold);
        return id;
    }

    private void audit(Transaction tx, Origin origin, String action, Id id, Hold hold) {
        audit.record(
                tx,
                origin.principal(),
                action,
                "payout:" + id,
                "Held " + hold.asset().format(hold.units()) + " for " + hold.payee() + ".");
    }

    private void requireAllowed(View view, Hold hold) {
        pause.requireRunning(view);
        payees.find(view, hold.payee()).ifPresent(payee -> {
            payee.requireUnmerged();
            payee.requireUnfrozen();
        });
        Asset asset = hold.asset();
        Position position = funds.position(view, hold.payee(), asset);
        if (!hold.advance() && position.payable() < hold.units()) {
            throw new Refusal(
                    Code.INSUFFICIENT_FUNDS,
                    "amount is " + asset.format(hold.units()) + ", but " + Refusal.quote(hold.payee()) + " has "
                            + asset.format(position.available()) + " available" + position.describeDebts() + ".");
        }
    }

    private Entry post(Transaction tx, EntryKind kind, Id payout, Origin origin, Hold hold) {
        Postings postings = new Postings(hold.asset());
        funds.take(tx, postings, hold.payee(), Account.of(hold.payee(), Account.Pocket.ESCROW), hold.units());
        Entry entry = journal.post(tx, kind, payout, origin, postings);
        recoupments.afterHold(tx, entry, hold.payee(), hold.asset());
        return entry;
    }

    private void begin(Transaction tx, Step step, Hold hold, Recipient recipient, Origin origin, String providerKey) {
        if (hold.advance()) {
            // It is lent to the payee and charged to them at once.
            funds.countTurnover(tx, hold.asset(), hold.units());
            funds.countTurnover(tx, hold.asset(), -hold.units());
        }
        step.record("held", origin.principal(), "Provider key " + providerKey + ".");
        if (hold.method() == Payout.Method.WORKER) {
            WorkQueue queue = WorkQueue.of(recipient.payTo());
            if (queue == WorkQueue.STRIPE) {
                Rail.STRIPE.requireCarries(hold.asset());
            }
            workItems.add(tx, queue.stored, step.subject(), step.instance(), providerKey, maxAttempts);
            if (!hold.advance() && IncomeUnderWay.any(income, tx)) {
                PayoutTable.markHeldMidIncome(tx, step.subject());
            }
        }
        events.publish(tx, EventType.PAYOUT_HELD, step.subject());
    }
}
