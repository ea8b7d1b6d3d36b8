package prorata.ledger.adjustment;

import static java.util.Objects.requireNonNullElse;

import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;
import prorata.ledger.deal.Recoupments;
import prorata.ledger.journal.Account;
import prorata.ledger.journal.Assets;
import prorata.ledger.journal.EntryKind;
import prorata.ledger.journal.Journal;
import prorata.ledger.journal.Origin;
import prorata.ledger.journal.Postings;
import prorata.ledger.payee.Funds;
import prorata.ledger.payee.Payees;
import prorata.ledger.payout.Hold;
import prorata.ledger.payout.Holds;
import prorata.ledger.payout.Payouts;
import prorata.money.Asset;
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
import prorata.platform.value.Words;
import prorata.refusal.Code;
import prorata.refusal.Refusal;

@Service
class Adjustments {

    private final Action<Adjustment> adjusting = new Action<>("adjustment", OperationClass.MONEY, this::get);
    private final Assets assets;
    private final Journal journal;
    private final Payees payees;
    private final Funds funds;
    private final Holds holds;
    private final Payouts payouts;
    private final AuditLog audit;
    private final Events events;
    private final Recoupments recoupments;

    Adjustments(
            Assets assets,
            Journal journal,
            Payees payees,
            Funds funds,
            Holds holds,
            Payouts payouts,
            AuditLog audit,
            Events events,
            Recoupments recoupments) {
        this.assets = assets;
        this.journal = journal;
        this.payees = payees;
        this.funds = funds;
        this.holds = holds;
        this.payouts = payouts;
        this.audit = audit;
        this.events = events;
        this.recoupments = recoupments;
    }

    Once<Adjustment> create(Call call, AdjustmentRequest request) {
        return new Once<>(call, adjusting, request, tx -> {
            Origin origin = Origin.of(tx, call.caller(), request);
            Asset asset = assets.get(tx, request.asset());
            Adjustment.Kind kind = requireNonNullElse(request.kind(), Adjustment.Kind.CORRECTION);
            long units = asset.units("amount", request.amount());
            Name payee = payees.current(tx, request.payee());
            Id payout = kind == Adjustment.Kind.ADVANCE ? advance(tx, origin, asset, payee, request) : null;
            Id id = payout == null
                    ? post(tx, origin, asset, payee, units)
                    : payouts.get(tx, payout).entry();

            AdjustmentTable.insert(tx, id, payee, request, kind, units, payout);
            audit.record(
                    tx,
                    call.caller(),
                    "adjustment." + Words.of(kind),
                    "payee:" + payee,
                    "Adjustment " + id + " of " + asset.format(units) + ": " + request.reason());
            events.publish(tx, EventType.ADJUSTMENT_CREATED, id);
            return get(tx, id);
        });
    }

    Adjustment get(View view, Id id) {
        return AdjustmentTable.get(view, assets, id);
    }

    Page<Adjustment> list(View view, @Nullable Name payee, ListFilter filter, Paging paging) {
        return AdjustmentTable.page(view, assets, payee, filter, paging);
    }

    private Id advance(Transaction tx, Origin origin, Asset asset, Name payee, AdjustmentRequest request) {
        return holds.hold(
                tx,
                origin,
                new Hold(
                        payee,
                        asset,
                        asset.positiveUnits("amount", request.amount()),
                        0,
                        Hold.chosen(request.method()),
                        true,
                        null));
    }

    private Id post(Transaction tx, Origin origin, Asset asset, Name payee, long units) {
        Postings postings = new Postings(asset);
        if (units > 0) {
            funds.give(tx, postings, Account.ADJUSTMENTS, payee, units);
        } else if (units < 0) {
            funds.take(tx, postings, payee, Account.ADJUSTMENTS, -units);
        } else {
            throw new Refusal(
                    Code.INVALID_AMOUNT, "amount cannot be zero: positive gives to the payee, and negative takes.");
        }
        Id entry =
                journal.post(tx, EntryKind.ADJUSTMENT, null, origin, postings).id();
        funds.countTurnover(tx, asset, units);
        payees.ensure(tx, payee);
        recoupments.afterLoss(tx, payee, asset);
        return entry;
    }
}
