package prorata.ledger.payout;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;
import prorata.ledger.journal.Assets;
import prorata.ledger.journal.Origin;
import prorata.ledger.payee.Funds;
import prorata.ledger.payee.Payees;
import prorata.ledger.payee.Position;
import prorata.ledger.payee.Profile;
import prorata.ledger.payee.Recipient;
import prorata.money.Asset;
import prorata.platform.access.Caller;
import prorata.platform.access.Scope;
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
    private final Cuts cuts;
    private final Approvals approvals;

    Payouts(
            PayoutWorkflow workflow,
            Holds holds,
            PayoutMinimums minimums,
            Assets assets,
            Payees payees,
            Funds funds,
            Cuts cuts,
            Approvals approvals) {
        this.workflow = workflow;
        this.holds = holds;
        this.minimums = minimums;
        this.assets = assets;
        this.payees = payees;
        this.funds = funds;
        this.cuts = cuts;
        this.approvals = approvals;
    }

    public Once<Payout> create(Call call, PayoutRequest request) {
        if (request.wasSent()) {
            return recordSent(call, request);
        }
        Payout.Method method = Hold.chosen(request.method());
        return new Once<>(call, action("payout"), request, tx -> {
            Origin origin = Origin.of(tx, call.caller(), request);
            Asset asset = assets.get(tx, request.asset());
            long units = request.amount() == null
                    ? allPayable(tx, request.payee(), asset)
                    : asset.positiveUnits("amount", request.amount());
            if (units < minimums.of(asset)) {
                throw new Refusal(
                        Code.BELOW_MINIMUM,
                        "amount is " + asset.format(units) + ", below the minimum payout of "
                                + asset.format(minimums.of(asset)) + ".");
            }
            long fee = asset.units("fee", requireNonNullElse(request.fee(), BigDecimal.ZERO));
            Id id = holds.hold(tx, origin, new Hold(request.payee(), asset, units, fee, method, false, null));
            return shownTo(tx, Caller.SYSTEM, get(tx, id));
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
                approvals.require(payout);
            }
        });
    }

    /** @param providerKey of the attempt that the approver has looked at */
    public Once<Payout> approve(Call call, Id id, @Nullable String providerKey) {
        PayoutNote note = new PayoutNote(null, null, providerKey);
        return new Once<>(call, action("payout.approve"), List.of(id, note), tx -> {
            Payout payout = get(tx, id);
            workflow.requirePresentAttempt(tx, payout, Payout.State.HELD, note);
            require(payout.state() == Payout.State.HELD, payout, "Only a held payout can be approved.");
            require(payout.run() == null, payout, "It is approved with its run, " + payout.run() + ".");
            approvals.approve(tx, call.caller(), payout);
            return shownTo(tx, Caller.SYSTEM, get(tx, id));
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
            Payout.Method method = payout.method() == Payout.Method.RUN ? Payout.Method.MANUAL : payout.method();
            holds.holdAgain(
                    tx,
                    payout.origin().followUp(tx, call.caller().principal()),
                    payout,
                    Hold.of(payout, asset, asset.units("amount", payout.amount()), method, null));
            return shownTo(tx, Caller.SYSTEM, get(tx, id));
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
        return shownTo(view, caller, payout);
    }

    /** For a person to read. The criteria must already be narrowed to what the caller may see. */
    public Page<Payout> listFor(View view, Caller caller, Criteria criteria, ListFilter filter, Paging paging) {
        return list(view, criteria, filter, paging).map(payout -> shownTo(view, caller, payout));
    }

    public Page<Payout> list(View view, Criteria criteria, ListFilter filter, Paging paging) {
        return PayoutTable.page(view, assets, criteria, filter, paging);
    }

    /** For an operator to read. */
    public Page<Payout> concerning(View view, PayoutConcern concern, @Nullable Id run, Paging paging) {
        return PayoutTable.page(view, assets, concern, run, paging).map(payout -> shownTo(view, Caller.SYSTEM, payout));
    }

    public long count(View view, PayoutConcern concern) {
        return PayoutTable.count(view, concern);
    }

    public long count(View view, Payout.State state) {
        return PayoutTable.count(view, state);
    }

    /** Whether a held payout waits for an operator to send it. */
    public boolean hasUnsentManual(View view) {
        return PayoutTable.hasUnsentManual(view, approvals.areRequired());
    }

    /** Whether the payee's details have changed since its money was held. */
    public boolean keepsFormerDetails(View view, Payout payout) {
        return PayoutTable.recipient(view, payout.id())
                .isElsewhereThan(Recipient.of(payees.profile(view, payout.payee())));
    }

    public List<StateTotal> totalsOfRun(View view, Id run, Asset asset) {
        return PayoutTable.totalsOfRun(view, run, asset);
    }

    public Page<RetriedPayout> retriedOfRun(View view, Id run, Asset asset, Paging paging) {
        return RetriedTable.page(view, run, asset, paging);
    }

    /** The payout that some run has, or had, under a provider key. */
    public Optional<Id> findInRuns(View view, String providerKey) {
        return PayoutTable.findInRuns(view, providerKey);
    }

    /** The run that has, or had, a payout under a provider key. */
    public Optional<Id> runUnder(View view, String providerKey) {
        return PayoutTable.runUnder(view, providerKey);
    }

    /** For a bank that knows a payment by the first hex digits of its key. Empty unless just one key has them. */
    public Optional<String> keyInRuns(View view, String prefix) {
        List<String> keys = prefix.matches("[0-9a-fA-F]{15,40}")
                ? PayoutTable.keysInRuns(view, prefix.toLowerCase(Locale.ROOT))
                : List.of();
        return keys.size() == 1 ? Optional.of(keys.get(0)) : Optional.empty();
    }

    public Page<Payment> heldPayments(View view, Id run, Paging paging) {
        return PayoutTable.heldPayments(view, assets, run, paging);
    }

    /** Those of a run that have been exported, and have no result. */
    public Page<Payment> awaitingResults(View view, Id run, Paging paging) {
        return PayoutTable.awaitingResults(view, assets, run, paging);
    }

    public long countAwaitingResults(View view, Id run) {
        return PayoutTable.countAwaitingResults(view, run);
    }

    /** A payee key gets the steps without their details, which were written for operators. */
    public List<HistoryEvent> historyFor(View view, Caller caller, Id id) {
        return workflow.history(view, getFor(view, caller, id).id()).stream()
                .map(event -> caller.has(Scope.READ) ? event : event.withoutDetail())
                .toList();
    }

    /** It passes a pause, a freeze, the minimum and the balance, since refusing would not bring the money back. */
    private Once<Payout> recordSent(Call call, PayoutRequest request) {
        call.caller().require(Scope.ADJUST, "record a payout that was already sent, which can put the payee in debt");
        return new Once<>(call, action("payout"), request, tx -> {
            Origin origin = Origin.of(tx, call.caller(), request);
            Asset asset = assets.get(tx, request.asset());
            Name payee = payees.profile(tx, payees.current(tx, request.payee())).id();
            long units = asset.positiveUnits("amount", requireNonNull(request.amount()));
            long fee = asset.units("fee", requireNonNullElse(request.fee(), BigDecimal.ZERO));
            Id id = holds.holdSent(tx, origin, new Hold(payee, asset, units, fee, Payout.Method.MANUAL, false, null));
            return workflow.move(
                    tx,
                    get(tx, id),
                    Payout.State.COMPLETED,
                    call.caller(),
                    new PayoutNote(request.reference(), null, null));
        });
    }

    private long allPayable(View view, Name payee, Asset asset) {
        payees.find(view, payee).ifPresent(Profile::requireUnmerged);
        Position position = funds.position(view, payee, asset);
        if (position.payable() > 0) {
            return position.payable();
        }
        throw new Refusal(
                Code.INSUFFICIENT_FUNDS,
                Refusal.quote(payee)
                        + (position.describeDebts().isEmpty()
                                ? " has no " + asset.code()
                                        + " available to pay out. Earnings become available when they are settled, after their hold."
                                : " has " + asset.format(position.available()) + " available" + position.describeDebts()
                                        + ", which leaves nothing to pay out."));
    }

    private Payout shownTo(View view, Caller caller, Payout payout) {
        return payout.shown(cuts.debtSinceHold(view, payout), approvals.isMissing(payout), caller.has(Scope.READ));
    }

    private Once<Payout> change(
            Call call, Id id, Payout.State to, PayoutNote note, BiConsumer<Transaction, Payout> check) {
        return new Once<>(call, action("payout." + Words.of(to)), List.of(id, note), tx -> {
            Payout payout = get(tx, id);
            workflow.requirePresentAttempt(tx, payout, to, note);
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

    Action<Payout> action(String name) {
        return new Action<>(name, OperationClass.MONEY, (view, id) -> shownTo(view, Caller.SYSTEM, get(view, id)));
    }
}
