package prorata.ledger.payout;

import org.springframework.stereotype.Service;
import prorata.ledger.journal.Account;
import prorata.ledger.journal.Entry;
import prorata.ledger.journal.EntryKind;
import prorata.ledger.journal.Journal;
import prorata.ledger.journal.Origin;
import prorata.ledger.journal.Postings;
import prorata.ledger.payee.Funds;
import prorata.ledger.payee.Payees;
import prorata.ledger.payee.Profile;
import prorata.money.Asset;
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

    Holds(
            PayoutWorkflow workflow,
            PayoutPause pause,
            Journal journal,
            Payees payees,
            Funds funds,
            WorkflowQueue workflows,
            WorkItems workItems,
            Events events,
            Settings settings) {
        this.workflow = workflow;
        this.pause = pause;
        this.journal = journal;
        this.payees = payees;
        this.funds = funds;
        this.workflows = workflows;
        this.workItems = workItems;
        this.events = events;
        this.maxAttempts = settings.number("PRORATA_PAYOUT_ATTEMPTS", 5, 1, 100);
    }

    /** @return the new payout's id */
    public Id hold(Transaction tx, Origin origin, Hold hold) {
        Postings postings = fund(tx, hold);
        Id id = tx.nextId("payouts");
        Entry entry =
                journal.post(tx, hold.advance() ? EntryKind.ADVANCE : EntryKind.PAYOUT_HOLD, id, origin, postings);
        String providerKey = Secrets.token();
        PayoutTable.insert(tx, id, entry.id(), hold, payees.ensure(tx, hold.payee()), providerKey);
        begin(tx, workflows.start(tx, workflow, id), hold, origin, providerKey);
        return id;
    }

    void holdAgain(Transaction tx, Origin origin, Id id, Hold hold) {
        journal.post(tx, EntryKind.PAYOUT_HOLD, id, origin, fund(tx, hold));
        String providerKey = Secrets.token();
        PayoutTable.holdAgain(tx, id, hold, payees.ensure(tx, hold.payee()), providerKey);
        begin(tx, workflows.open(tx, workflow, id).startNextExecution(), hold, origin, providerKey);
    }

    private Postings fund(View view, Hold hold) {
        pause.requireRunning(view);
        payees.find(view, hold.payee()).ifPresent(Profile::requireUnfrozen);
        Asset asset = hold.asset();
        long available = funds.available(view, hold.payee(), asset);
        if (!hold.advance() && available < hold.units()) {
            throw new Refusal(
                    Code.INSUFFICIENT_FUNDS,
                    "amount is " + asset.format(hold.units()) + ", but " + Refusal.quote(hold.payee()) + " has "
                            + asset.format(available) + " available.");
        }
        Postings postings = new Postings(asset);
        funds.take(view, postings, hold.payee(), Account.of(hold.payee(), Account.Pocket.ESCROW), hold.units());
        return postings;
    }

    private void begin(Transaction tx, Step step, Hold hold, Origin origin, String providerKey) {
        if (hold.advance()) {
            // It is lent to the payee and charged to them at once.
            funds.countTurnover(tx, hold.asset(), hold.units());
            funds.countTurnover(tx, hold.asset(), -hold.units());
        }
        step.record("held", origin.principal(), "Provider key " + providerKey + ".");
        if (hold.method() == Payout.Method.WORKER) {
            workItems.add(tx, PayoutWorkflow.QUEUE, step.subject(), step.instance(), providerKey, maxAttempts);
        }
        events.publish(tx, EventType.PAYOUT_HELD, step.subject());
    }
}
