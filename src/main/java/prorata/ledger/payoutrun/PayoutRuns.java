package prorata.ledger.payoutrun;

import static java.util.Objects.requireNonNullElse;

import java.math.BigDecimal;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;
import prorata.ledger.journal.Assets;
import prorata.ledger.journal.Origin;
import prorata.ledger.payee.Funds;
import prorata.ledger.payee.Payees;
import prorata.ledger.payee.Profile;
import prorata.ledger.payout.Hold;
import prorata.ledger.payout.Holds;
import prorata.ledger.payout.IncomeUnderWay;
import prorata.ledger.payout.Payout;
import prorata.ledger.payout.PayoutMinimums;
import prorata.ledger.payout.PayoutPause;
import prorata.ledger.payout.Payouts;
import prorata.ledger.payout.RetriedPayout;
import prorata.money.Asset;
import prorata.platform.access.Caller;
import prorata.platform.events.EventType;
import prorata.platform.events.Events;
import prorata.platform.idempotency.Action;
import prorata.platform.idempotency.Call;
import prorata.platform.idempotency.Once;
import prorata.platform.idempotency.Reply;
import prorata.platform.store.ListFilter;
import prorata.platform.store.OperationClass;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.Store;
import prorata.platform.store.Transaction;
import prorata.platform.store.View;
import prorata.platform.value.Id;
import prorata.platform.workflow.LongWork;
import prorata.platform.workflow.WorkflowQueue;
import prorata.refusal.Code;
import prorata.refusal.Refusal;

/** Holds a payout for every eligible payee: one who is neither frozen nor the house, and has the minimum and more than the fee available. */
@Service
public class PayoutRuns extends LongWork {
    private final Action<PayoutRun> starting = new Action<>("payout_run", OperationClass.MONEY, this::get);
    private final Store store;
    private final Assets assets;
    private final Payees payees;
    private final Payouts payouts;
    private final Holds holds;
    private final PayoutMinimums minimums;
    private final PayoutPause pause;
    private final Events events;
    private final Funds funds;
    private final StatedAmounts stated;
    private final List<IncomeUnderWay> income;

    PayoutRuns(
            Store store,
            WorkflowQueue workflows,
            Assets assets,
            Payees payees,
            Payouts payouts,
            Holds holds,
            PayoutMinimums minimums,
            PayoutPause pause,
            Events events,
            Funds funds,
            StatedAmounts stated,
            List<IncomeUnderWay> income) {
        super(store, workflows);
        this.store = store;
        this.assets = assets;
        this.payees = payees;
        this.payouts = payouts;
        this.holds = holds;
        this.minimums = minimums;
        this.pause = pause;
        this.events = events;
        this.funds = funds;
        this.stated = stated;
        this.income = income;
    }

    public Reply<PayoutRun> start(Call call, PayoutRunRequest request) {
        Reply<PayoutRun> reply =
                new Once<>(call, starting, request, tx -> create(tx, call.caller(), request)).in(store);
        if (reply.kind() == Reply.Kind.DRY_RUN) {
            return reply.with(preview(reply.value()));
        }
        drive(reply.value().id());
        return reply.with(store.read(view -> get(view, reply.value().id())));
    }

    public PayoutRun get(View view, Id id) {
        return describe(view, RunTable.get(view, assets, id));
    }

    public Page<PayoutRun> list(View view, ListFilter filter, Paging paging) {
        return RunTable.page(view, assets, filter, paging).map(run -> describe(view, run));
    }

    /** The payouts that a retry has taken out of the run, as they were in it. */
    public Page<RetriedPayout> retried(View view, Id id, Paging paging) {
        return payouts.retriedOfRun(view, id, RunTable.get(view, assets, id).asset(), paging);
    }

    @Override
    public String name() {
        return "payout_run";
    }

    /** Half an import is its sales without their refunds. */
    @Override
    protected boolean mustWait(View view) {
        return !pause.status(view).paused() && IncomeUnderWay.any(income, view);
    }

    /** A pause ends the holding where it has got to; the rest wait for the next run. */
    @Override
    protected boolean doBatch(Transaction tx, Id id) {
        RunTable.Run run = RunTable.get(tx, assets, id);
        Page<Profile> batch = pause.status(tx).paused()
                ? new Page<>(List.of(), null)
                : payees.profiles(tx, Paging.first(OperationClass.BATCH_SIZE).resume(run.lastPayee()));
        for (Profile payee : batch.data()) {
            long units = eligible(tx, payee, run.asset(), run.period(), run.minimum(), run.fee());
            if (units > 0) {
                holds.hold(
                        tx,
                        run.origin(),
                        new Hold(payee.id(), run.asset(), units, run.fee(), Payout.Method.RUN, false, id));
            }
        }
        RunTable.update(
                tx,
                id,
                batch.nextCursor() == null ? PayoutRun.State.HELD : PayoutRun.State.HOLDING,
                batch.nextCursor());
        return batch.nextCursor() != null;
    }

    private PayoutRun create(Transaction tx, Caller caller, PayoutRunRequest request) {
        Origin origin = Origin.of(tx, caller, request);
        Asset asset = assets.get(tx, assetOf(tx, request));
        long minimum = asset.units("minimum", requireNonNullElse(request.minimum(), BigDecimal.ZERO));
        long fee = asset.units("fee", requireNonNullElse(request.fee(), BigDecimal.ZERO));
        if (minimum < 0 || fee < 0 || fee % asset.payoutStep() != 0) {
            throw new Refusal(
                    Code.INVALID_AMOUNT,
                    "minimum and fee cannot be negative, and fee must be a multiple of "
                            + asset.format(asset.payoutStep()) + ".");
        }
        pause.requireRunning(tx);

        Id id = tx.nextId("payout_runs");
        assets.markUsed(tx, asset);
        RunTable.insert(
                tx,
                new RunTable.Run(
                        id,
                        PayoutRun.State.HOLDING,
                        asset,
                        request.period(),
                        Math.max(minimum, minimums.of(asset)),
                        fee,
                        null,
                        origin));
        begin(tx, id, caller.principal());
        events.publish(tx, EventType.PAYOUT_RUN_CREATED, id);
        return get(tx, id);
    }

    /** What the run would hold, counted in reads so that the writer is not kept waiting. */
    private PayoutRun preview(PayoutRun run) {
        Asset asset = store.read(view -> assets.get(view, run.asset()));
        long minimum = asset.units("minimum", run.minimum());
        long fee = asset.units("fee", run.fee());
        LongSummaryStatistics held = store.walk((view, paging) -> payees.profiles(view, paging)
                        .map(payee -> eligible(view, payee, asset, run.period(), minimum, fee)))
                .filter(units -> units > 0)
                .collect(Collectors.summarizingLong(Long::longValue));
        BigDecimal amount = asset.amount(held.getSum());
        return new PayoutRun(
                run.id(),
                PayoutRun.State.HELD,
                run.waiting(),
                run.asset(),
                run.period(),
                run.minimum(),
                run.fee(),
                held.getCount(),
                amount,
                List.of(new Payouts.StateTotal(Payout.State.HELD, held.getCount(), amount)),
                run.origin());
    }

    private String assetOf(View view, PayoutRunRequest request) {
        List<String> payable = request.period() == null ? List.of() : stated.payableAssets(view, request.period());
        if (request.asset() != null) {
            return request.asset();
        }
        if (payable.size() != 1) {
            throw Refusal.malformed("asset is required, since this period has "
                    + (payable.isEmpty()
                            ? "nothing payable."
                            : "money payable in " + String.join(" and ", payable) + "."));
        }
        return payable.get(0);
    }

    private long eligible(View view, Profile payee, Asset asset, @Nullable Id period, long minimum, long fee) {
        long available = funds.position(view, payee.id(), asset).payable();
        long units = period == null || available == 0
                ? available
                : Math.min(available, stated.unpaid(view, period, payee.id(), asset));
        return payee.frozen() || payee.house() || units < minimum || units <= fee ? 0 : units;
    }

    private PayoutRun describe(View view, RunTable.Run run) {
        Asset asset = run.asset();
        List<Payouts.StateTotal> totals = payouts.totalsOfRun(view, run.id(), asset);
        boolean open = run.state() == PayoutRun.State.HOLDING
                || totals.stream()
                        .anyMatch(total -> total.state() == Payout.State.HELD
                                || total.state().awaitsResult());
        return new PayoutRun(
                run.id(),
                open ? run.state() : PayoutRun.State.COMPLETED,
                run.state() == PayoutRun.State.HOLDING && mustWait(view),
                asset.code(),
                run.period(),
                asset.amount(run.minimum()),
                /* fee= */ asset.amount(run.fee()),
                totals.stream().mapToLong(Payouts.StateTotal::payouts).sum(),
                totals.stream().map(Payouts.StateTotal::amount).reduce(asset.amount(0), BigDecimal::add),
                totals,
                run.origin());
    }
}
