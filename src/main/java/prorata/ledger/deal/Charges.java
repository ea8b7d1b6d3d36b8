package prorata.ledger.deal;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;
import prorata.ledger.journal.Assets;
import prorata.ledger.journal.Journal;
import prorata.money.Asset;
import prorata.platform.access.Caller;
import prorata.platform.audit.AuditLog;
import prorata.platform.events.EventType;
import prorata.platform.events.Events;
import prorata.platform.idempotency.Action;
import prorata.platform.idempotency.Call;
import prorata.platform.idempotency.Once;
import prorata.platform.store.OperationClass;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.Transaction;
import prorata.platform.store.View;
import prorata.platform.value.Id;
import prorata.platform.value.Words;
import prorata.refusal.Code;
import prorata.refusal.Refusal;

/** Adds to what a deal is to recoup, or forgives some of it. */
@Service
public class Charges {
    private final Action<Charge> charging = new Action<>("deal.charge", OperationClass.MONEY, this::get);
    private final DealTable table;
    private final Deals deals;
    private final Recoupments recoupments;
    private final Assets assets;
    private final Journal journal;
    private final AuditLog audit;
    private final Events events;

    Charges(
            DealTable table,
            Deals deals,
            Recoupments recoupments,
            Assets assets,
            Journal journal,
            AuditLog audit,
            Events events) {
        this.table = table;
        this.deals = deals;
        this.recoupments = recoupments;
        this.assets = assets;
        this.journal = journal;
        this.audit = audit;
        this.events = events;
    }

    public Once<Charge> create(Call call, Id deal, ChargeRequest request) {
        return new Once<>(call, charging, List.of(deal, request), tx -> add(tx, call.caller(), deal, request, null));
    }

    /** Makes a deal and charges it, both or neither. */
    public Once<Deal> createWithDeal(Call call, DealRequest deal, ChargeRequest charge) {
        return new Once<>(
                call, new Action<>("deal.with_charge", OperationClass.BATCH, deals::get), List.of(deal, charge), tx -> {
                    Id id = deals.make(tx, call.caller(), deals.termsOf(tx, deal));
                    add(tx, call.caller(), id, charge, null);
                    return deals.get(tx, id);
                });
    }

    /** For a caller that has checked the scope. */
    public Charge add(Transaction tx, Caller caller, Id dealId, ChargeRequest request, @Nullable Id cost) {
        Standing deal = table.standing(tx, dealId);
        Asset asset = deal.terms().asset();
        long units = asset.units("amount", request.amount());
        long charged = asset.units("charged", deal.charged());
        if (units == 0) {
            throw new Refusal(
                    Code.INVALID_AMOUNT, "amount cannot be zero: positive charges the deal, and negative forgives.");
        }
        if (asset.add("amount: the deal's charges", charged, units) < 0) {
            throw new Refusal(
                    Code.INVALID_AMOUNT,
                    "amount forgives " + asset.format(-units) + ", but the deal has been charged only "
                            + asset.format(charged) + ".");
        }
        Charge charge = new Charge(
                tx.nextId("deal_charges"),
                dealId,
                deal.terms().payee(),
                request.kind(),
                asset.code(),
                asset.amount(units),
                request.reason(),
                cost,
                caller.principal(),
                tx.now());
        ChargeTable.insert(tx, charge, units, journal.head(tx).id());
        audit.record(
                tx,
                caller,
                "deal.charged",
                "deal:" + dealId,
                "Charge " + charge.id() + " (" + Words.of(request.kind()) + ") of " + asset.format(units) + ": "
                        + request.reason());
        events.publish(tx, EventType.DEAL_CHARGED, dealId);
        recoupments.settle(
                tx,
                List.of(deal.charging(charge.amount())),
                List.of(),
                asset,
                Cause.ofCharge(caller.principal(), charge.id()));
        return charge;
    }

    /** The charges of its deal, oldest first, that have the same kind, amount and reason as this one, itself included. */
    public List<Id> alike(View view, Id charge) {
        return ChargeTable.alike(view, charge);
    }

    /** Remembers that a charge of this transaction and all since were entered together. */
    public void markBatch(Transaction tx, Id first) {
        ChargeTable.markBatch(tx, first);
    }

    public List<Charge> ofBatch(View view, Id first) {
        return ChargeTable.ofBatch(view, assets, first);
    }

    public Charge get(View view, Id id) {
        return ChargeTable.get(view, assets, id);
    }

    public Page<Charge> listFor(View view, Caller caller, Id deal, Paging paging) {
        return ChargeTable.page(view, assets, deals.getFor(view, caller, deal).id(), paging);
    }
}
