package prorata.ledger.escrow;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.math.BigDecimal;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;
import prorata.ledger.distribution.Distributions;
import prorata.ledger.distribution.Sale;
import prorata.ledger.governance.Roles;
import prorata.ledger.governance.Rules;
import prorata.ledger.journal.Account;
import prorata.ledger.journal.Annotations;
import prorata.ledger.journal.Assets;
import prorata.ledger.journal.Entry;
import prorata.ledger.journal.EntryKind;
import prorata.ledger.journal.Journal;
import prorata.ledger.journal.Origin;
import prorata.ledger.journal.Postings;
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
import prorata.platform.value.Times;
import prorata.platform.value.Words;
import prorata.platform.workflow.Instance;
import prorata.platform.workflow.Message;
import prorata.platform.workflow.Step;
import prorata.platform.workflow.Workflow;
import prorata.platform.workflow.WorkflowQueue;
import prorata.refusal.Code;
import prorata.refusal.Refusal;

@Service
class Escrows implements Workflow {
    private static final Message EXPIRE = Message.of("expire");

    private final Assets assets;
    private final Journal journal;
    private final Rules rules;
    private final Distributions distributions;
    private final WorkflowQueue workflows;
    private final Events events;

    Escrows(
            Assets assets,
            Journal journal,
            Rules rules,
            Distributions distributions,
            WorkflowQueue workflows,
            Events events) {
        this.assets = assets;
        this.journal = journal;
        this.rules = rules;
        this.distributions = distributions;
        this.workflows = workflows;
        this.events = events;
    }

    Once<Escrow> hold(Call call, EscrowRequest request) {
        return new Once<>(call, action("escrow"), request, tx -> {
            Origin origin = Origin.of(tx, call.caller(), request);
            Asset asset = assets.get(tx, request.asset());
            long units = asset.positiveUnits("amount", request.amount());
            Account from = Account.named("from", request.from());
            requireReleasable(tx, request);
            Times.requireFuture("expires_at", request.expiresAt(), tx.now());

            Id id = tx.nextId("escrows");
            Entry entry = journal.post(
                    tx, EntryKind.ESCROW_HOLD, id, origin, new Postings(asset).move(from, Account.escrow(id), units));
            EscrowTable.insert(tx, id, entry.id(), units, request);
            Step step = workflows.start(tx, this, id).record("held", origin.principal(), null);
            if (request.expiresAt() != null) {
                step.schedule(EXPIRE, request.expiresAt());
            }
            events.publish(tx, EventType.ESCROW_HELD, id);
            return get(tx, id);
        });
    }

    Once<Escrow> release(Call call, Id id, ReleaseRequest request) {
        return new Once<>(call, action("escrow.release"), List.of(id, request), tx -> {
            Origin asked = Origin.of(tx, call.caller(), request);
            Escrow escrow = held(tx, id);
            Asset asset = assets.get(tx, escrow.asset());
            BigDecimal amount = requireNonNullElse(request.amount(), escrow.amount());
            long units = asset.positiveUnits("amount", amount);
            if (amount.compareTo(escrow.amount()) > 0) {
                throw new Refusal(
                        Code.EXCEEDS_ESCROW,
                        "amount is more than the " + escrow.amount().toPlainString() + " that escrow " + id
                                + " holds.");
            }

            Origin origin = asked.orReferenceOf(escrow.origin()).notBefore(escrow.origin());
            Id distribution = pay(tx, origin, escrow, asset, units);
            EscrowTable.end(tx, id, Escrow.State.RELEASED, units, distribution);
            return close(tx, workflows.open(tx, this, id), origin);
        });
    }

    Once<Escrow> cancel(Call call, Id id, Annotations request) {
        return new Once<>(call, action("escrow.cancel"), List.of(id, request), tx -> {
            Origin asked = Origin.of(tx, call.caller(), request);
            Origin hold = held(tx, id).origin();
            Origin origin = asked.orReferenceOf(hold).notBefore(hold);
            EscrowTable.end(tx, id, Escrow.State.CANCELLED, 0, null);
            return close(tx, workflows.open(tx, this, id), origin);
        });
    }

    Escrow get(View view, Id id) {
        return EscrowTable.get(view, assets, id);
    }

    Page<Escrow> list(View view, Escrow.@Nullable State state, ListFilter filter, Paging paging) {
        return EscrowTable.page(view, assets, state, filter, paging);
    }

    @Override
    public String name() {
        return "escrow";
    }

    @Override
    public void handle(Transaction tx, Step step, Message message) {
        if (!message.equals(EXPIRE)) {
            throw message.unexpected();
        }
        Escrow escrow = get(tx, step.subject());
        if (escrow.state() == Escrow.State.HELD) {
            EscrowTable.end(tx, escrow.id(), Escrow.State.EXPIRED, 0, null);
            close(tx, step, escrow.origin().followUp(tx, Caller.SYSTEM.principal()));
        }
    }

    /** @return the distribution, if the escrow has a rule */
    private @Nullable Id pay(Transaction tx, Origin origin, Escrow escrow, Asset asset, long units) {
        if (escrow.rule() != null) {
            Sale sale = new Sale(escrow.rule(), asset, units, Roles.orNone(escrow.roles()));
            return distributions
                    .release(tx, origin, sale, escrow.id(), escrow.funder())
                    .id();
        }
        Account to = Account.named("to", requireNonNull(escrow.to()));
        Postings postings = new Postings(asset).move(Account.escrow(escrow.id()), to, units);
        journal.post(tx, EntryKind.ESCROW_RELEASE, escrow.id(), origin, postings);
        return null;
    }

    /** Returns what was not released, and ends the workflow. */
    private Escrow close(Transaction tx, Step step, Origin origin) {
        Escrow escrow = get(tx, step.subject());
        Asset asset = assets.get(tx, escrow.asset());
        long rest = asset.units("amount", escrow.amount().subtract(escrow.released()));
        if (rest > 0) {
            journal.post(
                    tx,
                    EntryKind.ESCROW_RETURN,
                    escrow.id(),
                    origin,
                    new Postings(asset).move(Account.escrow(escrow.id()), escrow.funder(), rest));
        }
        step.record(Words.of(escrow.state()), origin.principal(), null)
                .finish(Instance.Status.COMPLETED, Words.of(escrow.state()));
        events.publish(tx, escrow.state().event, escrow.id());
        return escrow;
    }

    /** The clock decides whether it has expired, since the timer may be late. */
    private Escrow held(Transaction tx, Id id) {
        Escrow escrow = get(tx, id);
        if (escrow.state() != Escrow.State.HELD) {
            throw Refusal.invalidState("Escrow " + id + " is already " + Words.of(escrow.state()) + ".");
        }
        if (escrow.expiresAt() != null && !escrow.expiresAt().isAfter(tx.now())) {
            throw Refusal.invalidState(
                    "Escrow " + id + " expired at " + escrow.expiresAt() + ", and its money goes back.");
        }
        return escrow;
    }

    private void requireReleasable(Transaction tx, EscrowRequest request) {
        if (request.rule() != null) {
            Roles roles = Roles.orNone(request.roles());
            rules.forSale(tx, request.rule(), tx.now(), roles)
                    .terms()
                    .shares()
                    .forEach(share -> share.payeeGiven(roles));
        } else if (Account.named("to", requireNonNull(request.to()))
                .name()
                .equals(request.from().value())) {
            throw new Refusal(Code.SAME_ACCOUNT, "from and to are the same account; name two.");
        }
    }

    private Action<Escrow> action(String name) {
        return new Action<>(name, OperationClass.MONEY, this::get, EscrowTable::times);
    }
}
