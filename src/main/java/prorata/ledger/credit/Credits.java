package prorata.ledger.credit;

import java.time.Instant;
import java.util.List;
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
import prorata.platform.audit.AuditLog;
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
import prorata.refusal.Refusal;

/** Mints lots, and returns what is left of each to its source when it expires or is voided. */
@Service
public class Credits implements Workflow {
    private static final Message EXPIRE = Message.of("expire");

    private final Action<Credit> minting = new Action<>("credit", OperationClass.MONEY, this::get);
    private final Action<Credit> voiding = new Action<>("credit.void", OperationClass.MONEY, this::get);
    private final Assets assets;
    private final Journal journal;
    private final Payees payees;
    private final WorkflowQueue workflows;
    private final Events events;
    private final AuditLog audit;

    Credits(Assets assets, Journal journal, Payees payees, WorkflowQueue workflows, Events events, AuditLog audit) {
        this.assets = assets;
        this.journal = journal;
        this.payees = payees;
        this.workflows = workflows;
        this.events = events;
        this.audit = audit;
    }

    Once<Credit> mint(Call call, CreditRequest request) {
        return new Once<>(call, minting, request, tx -> {
            Origin origin = Origin.of(tx, call.caller(), request);
            Asset asset = assets.get(tx, request.asset());
            long units = asset.positiveUnits("amount", request.amount());
            Account source = Account.source(request.source());
            Instant expiresAt = request.expiresAt();
            Times.requireFuture("expires_at", expiresAt, tx.now());

            Name payee = payees.current(tx, request.payee());
            Postings postings = new Postings(asset).move(source, Account.of(payee, Account.Pocket.CREDITS), units);
            Id id = journal.post(tx, EntryKind.CREDIT_MINT, null, origin, postings)
                    .id();
            payees.ensure(tx, payee);
            CreditTable.insert(tx, id, payee, request, source, asset, units);
            if (expiresAt != null) {
                workflows
                        .start(tx, this, id)
                        .record("minted", origin.principal(), null)
                        .schedule(EXPIRE, expiresAt);
            }
            audit.record(
                    tx,
                    call.caller(),
                    "credit.minted",
                    "payee:" + payee,
                    "Credit lot " + id + " of " + asset.format(units) + ".");
            events.publish(tx, EventType.CREDIT_MINTED, id);
            return get(tx, id);
        });
    }

    /** Ends a lot early. A later refund of what it paid for goes to its source, as after an expiry. */
    public Once<Credit> voidLot(Call call, Id id, VoidRequest request) {
        return new Once<>(call, voiding, List.of(id, request), tx -> {
            Credit credit = get(tx, id);
            Lot lot = CreditTable.lot(tx, id);
            if (lot.hasExpired(tx)) {
                throw Refusal.invalidState("Credit lot " + id + " has already "
                        + (credit.voidReason() == null ? "expired." : "been voided."));
            }
            Name principal = call.caller().principal();
            close(tx, lot, EntryKind.CREDIT_VOID, principal, request.reason());
            if (credit.expiresAt() != null) {
                workflows
                        .open(tx, this, id)
                        .record("voided", principal, request.reason())
                        .finish(Instance.Status.COMPLETED, "voided");
            }
            audit.record(
                    tx,
                    principal,
                    "credit.voided",
                    "payee:" + lot.payee(),
                    "Voided " + assets.get(tx, lot.asset()).format(lot.remaining()) + " of credit lot " + id + ": "
                            + request.reason());
            events.publish(tx, EventType.CREDIT_VOIDED, id);
            return get(tx, id);
        });
    }

    public Credit get(View view, Id id) {
        return CreditTable.get(view, assets, id);
    }

    public Page<Credit> list(View view, @Nullable Name payee, ListFilter filter, Paging paging) {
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
        close(tx, lot, EntryKind.CREDIT_EXPIRY, Caller.SYSTEM.principal(), null);
        if (lot.remaining() > 0) {
            events.publish(tx, EventType.CREDIT_EXPIRED, lot.id());
        }
        step.record("expired", Caller.SYSTEM.principal(), null).finish(Instance.Status.COMPLETED, "expired");
    }

    private void close(Transaction tx, Lot lot, EntryKind kind, Name principal, @Nullable String voidReason) {
        if (lot.remaining() > 0) {
            journal.post(
                    tx,
                    kind,
                    lot.id(),
                    get(tx, lot.id()).origin().followUp(tx, principal),
                    new Postings(assets.get(tx, lot.asset())).move(lot.account(), lot.source(), lot.remaining()));
        }
        CreditTable.close(tx, lot.id(), voidReason);
    }
}
