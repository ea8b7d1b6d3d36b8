package prorata.ledger.credit;

import java.time.Instant;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;
import prorata.ledger.journal.Account;
import prorata.ledger.journal.Assets;
import prorata.ledger.journal.EntryKind;
import prorata.ledger.journal.Journal;
import prorata.ledger.journal.Origin;
import prorata.ledger.journal.Postings;
import prorata.ledger.payee.Payees;
import prorata.money.Asset;
import prorata.platform.access.Caller;
import prorata.platform.events.EventType;
import prorata.platform.events.Events;
import prorata.platform.idempotency.Action;
import prorata.platform.idempotency.Call;
import prorata.platform.idempotency.Once;
import prorata.platform.store.ListFilter;
import prorata.platform.store.OperationClass;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.Transaction;
import prorata.platform.store.View;
import prorata.platform.value.Id;
import prorata.platform.value.Name;
import prorata.platform.value.Times;
import prorata.platform.workflow.Instance;
import prorata.platform.workflow.Message;
import prorata.platform.workflow.Step;
import prorata.platform.workflow.Workflow;
import prorata.platform.workflow.WorkflowQueue;

/** Mints lots, and returns what is left of each to its source when it expires. */
@Service
class Credits implements Workflow {
    private static final Message EXPIRE = Message.of("expire");

    private final Action<Credit> minting = new Action<>("credit", OperationClass.MONEY, this::get);
    private final Assets assets;
    private final Journal journal;
    private final Payees payees;
    private final WorkflowQueue workflows;
    private final Events events;

    Credits(Assets assets, Journal journal, Payees payees, WorkflowQueue workflows, Events events) {
        this.assets = assets;
        this.journal = journal;
        this.payees = payees;
        this.workflows = workflows;
        this.events = events;
    }

    Once<Credit> mint(Call call, CreditRequest request) {
        return new Once<>(call, minting, request, tx -> {
            Origin origin = Origin.of(tx, call.caller(), request);
            Asset asset = assets.get(tx, request.asset());
            long units = asset.positiveUnits("amount", request.amount());
            Account source = Account.source(request.source());
            Instant expiresAt = request.expiresAt();
            Times.requireFuture("expires_at", expiresAt, tx.now());

            Postings postings =
                    new Postings(asset).move(source, Account.of(request.payee(), Account.Pocket.CREDITS), units);
            Id id = journal.post(tx, EntryKind.CREDIT_MINT, null, origin, postings)
                    .id();
            payees.ensure(tx, request.payee());
            CreditTable.insert(tx, id, request, source, asset, units);
            if (expiresAt != null) {
                workflows
                        .start(tx, this, id)
                        .record("minted", origin.principal(), null)
                        .schedule(EXPIRE, expiresAt);
            }
            events.publish(tx, EventType.CREDIT_MINTED, id);
            return get(tx, id);
        });
    }

    Credit get(View view, Id id) {
        return CreditTable.get(view, assets, id);
    }

    Page<Credit> list(View view, @Nullable Name payee, ListFilter filter, Paging paging) {
        return CreditTable.page(view, assets, payee, filter, paging);
    }

    @Override
    public String name() {
        return "credit";
    }

    @Override
    public void handle(Transaction tx, Step step, Message message) {
        if (!message.equals(EXPIRE)) {
            throw message.unexpected();
        }
        Lot lot = CreditTable.lot(tx, step.subject());
        if (lot.remaining() > 0) {
            journal.post(
                    tx,
                    EntryKind.CREDIT_EXPIRY,
                    lot.id(),
                    get(tx, lot.id()).origin().followUp(tx, Caller.SYSTEM.principal()),
                    new Postings(assets.get(tx, lot.asset())).move(lot.account(), lot.source(), lot.remaining()));
            events.publish(tx, EventType.CREDIT_EXPIRED, lot.id());
        }
        CreditTable.close(tx, lot.id());
        step.record("expired", Caller.SYSTEM.principal(), null).finish(Instance.Status.COMPLETED, "expired");
    }
}
