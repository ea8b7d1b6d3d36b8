package prorata.ledger.payout;

import static java.util.Objects.requireNonNullElse;

import java.math.BigDecimal;
import java.util.List;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;
import prorata.ledger.journal.Assets;
import prorata.ledger.journal.Origin;
import prorata.ledger.payee.Funds;
import prorata.ledger.payee.Payees;
import prorata.money.Asset;
import prorata.platform.access.Caller;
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
import prorata.platform.workflow.HistoryEvent;
import prorata.refusal.Code;
import prorata.refusal.Refusal;

/** Looks payouts up, and does what an operator can do with a single one. */
@Service
public class Payouts {
    /** Null matches anything. */
    public record Criteria(
            @Nullable Name payee,
            Payout.@Nullable State state,
            @Nullable Id run) {}

    /** The payouts of a run that are in one state. */
    public record StateTotal(Payout.State state, long payouts, BigDecimal amount) {}

    private final PayoutWorkflow workflow;
    private final Holds holds;
    private final PayoutMinimums minimums;
    private final Assets assets;
    private final Payees payees;
    private final Funds funds;

    Payouts(PayoutWorkflow workflow, Holds holds, PayoutMinimums minimums, Assets assets, Payees payees, Funds funds) {
        this.workflow = workflow;
        this.holds = holds;
        this.minimums = minimums;
        this.assets = assets;
        this.payees = payees;
        this.funds = funds;
    }

    public Once<Payout> create(Call call, PayoutRequest request) {
        Payout.Method method = Hold.chosen(request.method());
        return new Once<>(call, action("payout"), request, tx -> {
            Origin origin = Origin.of(tx, call.caller(), request);
            Asset asset = assets.get(tx, request.asset());
            long units = request.amount() == null
                    ? payable(tx, request.payee(), asset)
                    : asset.positiveUnits("amount", request.amount());
            if (units == 0) {
                throw new Refusal(
                        Code.INSUFFICIENT_FUNDS,
                        Refusal.quote(request.payee()) + " has no " + asset.code()
                                + " available to pay out. Earnings become available when they are settled, after their hold.");
            }
            if (units < minimums.of(asset)) {
                throw new Refusal(
                        Code.BELOW_MINIMUM,
                        "amount is " + asset.format(units) + ", below the minimum payout of "
                                + asset.format(minimums.of(asset)) + ".");
            }
            long fee = asset.units("fee", requireNonNullElse(request.fee(), BigDecimal.ZERO));
            return get(tx, holds.hold(tx, origin, new Hold(request.payee(), asset, units, fee, method, false, null)));
        });
    }

    public Once<Payout> resolve(Call call, Id id, PayoutOutcome outcome, PayoutNote note) {
        return change(call, id, outcome.state(), note, (tx, payout) -> {
            require(
                    payout.canBeResolved(),
                    payout,
                    "Only a held manual payout, or one that needs review, can be completed or failed by hand.");
            if (outcome == PayoutOutcome.COMPLETED && payout.state() == Payout.State.HELD) {
                payees.profile(tx, payout.payee()).requireUnfrozen();
            }
        });
    }

    public Once<Payout> cancel(Call call, Id id, PayoutNote note) {
        return change(
                call,
                id,
                Payout.State.CANCELLED,
                note,
                (tx, payout) ->
                        require(payout.canBeCancelled(), payout, "A payout can be cancelled only while it is held."));
    }

    /** The bank has sent a completed payout back. */
    public Once<Payout> markReturned(Call call, Id id, PayoutNote note) {
        return change(
                call,
                id,
                Payout.State.RETURNED,
                note,
                (tx, payout) -> require(payout.canBeReturned(), payout, "Only a completed payout can be returned."));
    }

    /** Holds the money again, for the payee's present destination. A payout from a run leaves it, and goes on as a manual one. */
    public Once<Payout> retry(Call call, Id id) {
        return new Once<>(call, action("payout.retry"), id, tx -> {
            Payout payout = get(tx, id);
            require(payout.canBeRetried(), payout, "Only a failed or returned payout can be retried.");
            Asset asset = assets.get(tx, payout.asset());
            holds.holdAgain(
                    tx,
                    payout.origin().followUp(tx, call.caller().principal()),
                    id,
                    new Hold(
                            payout.payee(),
                            asset,
                            asset.units("amount", payout.amount()),
                            asset.units("fee", payout.fee()),
                            payout.method() == Payout.Method.RUN ? Payout.Method.MANUAL : payout.method(),
                            payout.advance(),
                            null));
            return get(tx, id);
        });
    }

    public Payout get(View view, Id id) {
        return PayoutTable.get(view, assets, id);
    }

    /** Another payee's payout is, to a payee key, one that does not exist. */
    public Payout getFor(View view, Caller caller, Id id) {
        Payout payout = get(view, id);
        if (!caller.sees(payout.payee())) {
            throw Refusal.notFound("payout", id);
        }
        return payout;
    }

    public Page<Payout> list(View view, Criteria criteria, ListFilter filter, Paging paging) {
        return PayoutTable.page(view, assets, criteria, filter, paging);
    }

    public long count(View view, Payout.State state) {
        return PayoutTable.count(view, state);
    }

    /** Whether a held payout waits for an operator to send it. */
    public boolean hasUnsentManual(View view) {
        return PayoutTable.hasUnsentManual(view);
    }

    public List<StateTotal> totalsOfRun(View view, Id run, Asset asset) {
        return PayoutTable.totalsOfRun(view, run, asset);
    }

    public List<HistoryEvent> history(View view, Id id) {
        return workflow.history(view, id);
    }

    /** What a payee has available in whole cents. The fraction stays for next time. */
    public long payable(View view, Name payee, Asset asset) {
        long available = funds.available(view, payee, asset);
        return available - available % asset.payoutStep();
    }

    private Once<Payout> change(
            Call call, Id id, Payout.State to, PayoutNote note, BiConsumer<Transaction, Payout> check) {
        return new Once<>(call, action("payout." + Words.of(to)), List.of(id, note), tx -> {
            Payout payout = get(tx, id);
            check.accept(tx, payout);
            return workflow.move(tx, payout, to, call.caller(), note);
        });
    }

    private static void require(boolean allowed, Payout payout, String rule) {
        if (!allowed) {
            throw Refusal.invalidState("Payout " + payout.id() + " (method " + Words.of(payout.method()) + ") is "
                    + Words.of(payout.state()) + ". " + rule);
        }
    }

    private Action<Payout> action(String name) {
        return new Action<>(name, OperationClass.MONEY, this::get);
    }
}
