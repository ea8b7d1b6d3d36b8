package prorata.ledger.payoutrun;

import static java.util.Objects.requireNonNullElse;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.LongSummaryStatistics;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;
import prorata.ledger.journal.Assets;
import prorata.ledger.journal.Origin;
import prorata.ledger.payee.Payees;
import prorata.ledger.payee.Profile;
import prorata.ledger.payee.Rail;
import prorata.ledger.payout.Approvals;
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
import prorata.platform.value.Name;
import prorata.platform.workflow.LongWork;
import prorata.platform.workflow.WorkflowQueue;
import prorata.refusal.Code;
import prorata.refusal.Refusal;

/** Holds a payout for every payee whom {@link Eligibility} admits. */
@Service
public class PayoutRuns extends LongWork {
    private static final int MOST_LISTED = Paging.MAX_LIMIT;

    private final Action<PayoutRun> starting = new Action<>("payout_run", OperationClass.MONEY, this::get);
    private final Action<PayoutRun> approving = new Action<>("payout_run.approve", OperationClass.MONEY, this::get);
    private final Store store;
    private final Assets assets;
    private final Payees payees;
    private final Payouts payouts;
    private final Holds holds;
    private final PayoutMinimums minimums;
    private final PayoutPause pause;
    private final Events events;
    private final Eligibility eligibility;
    private final Approvals approvals;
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
            Eligibility eligibility,
            Approvals approvals,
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
        this.eligibility = eligibility;
        this.approvals = approvals;
        this.stated = stated;
        this.income = income;
    }

    public Reply<PayoutRun> start(Call call, PayoutRunRequest request) {
        Reply<PayoutRun> reply =
                new Once<>(call, starting, request, tx -> create(tx, call.caller(), request)).in(store);
        if (reply.kind() == Reply.Kind.DRY_RUN) {
            return reply.with(preview(reply.value(), store.read(view -> termsOf(view, request))));
        }
        drive(reply.value().id());
        return reply.with(store.read(view -> get(view, reply.value().id())));
    }

    /** Not before it has finished holding, so that the approver can have seen all of it. */
    public Once<PayoutRun> approve(Call call, Id id) {
        return new Once<>(call, approving, id, tx -> {
            RunTable.Run run = RunTable.get(tx, assets, id);
            if (run.state() == PayoutRun.State.HOLDING) {
                throw Refusal.invalidState(
                        "Run " + id + " is still holding its payouts; approve it once its state is held.");
            }
            approvals.approveRun(tx, call.caller(), id, run.origin().principal());
            return get(tx, id);
        });
    }

    public PayoutRun get(View view, Id id) {
        RunTable.Run run = RunTable.get(view, assets, id);
        return describe(
                view,
                run,
                RunTable.leftOut(view, run, Paging.first(MOST_LISTED)).data());
    }

    public Page<PayoutRun> list(View view, ListFilter filter, Paging paging) {
        return RunTable.page(view, assets, filter, paging).map(run -> describe(view, run, null));
    }

    public Page<LeftOut> leftOut(View view, Id id, Paging paging) {
        return RunTable.leftOut(view, RunTable.get(view, assets, id), paging);
    }

    public Page<PayoutRun> ofPeriod(View view, Id period, Paging paging) {
        return RunTable.ofPeriod(view, assets, period, paging).map(run -> describe(view, run, null));
    }

    /** The payouts that a retry has taken out of the run, as they were in it. */
    public Page<RetriedPayout> retried(View view, Id id, Paging paging) {
        return payouts.retriedOfRun(
                view, id, RunTable.get(view, assets, id).terms().asset(), paging);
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
        RunTerms terms = run.terms();
        Payout.Method method = terms.rail() == Rail.STRIPE ? Payout.Method.WORKER : Payout.Method.RUN;
        Page<Profile> batch = pause.status(tx).paused()
                ? new Page<>(List.of(), null)
                : payees.profiles(tx, Paging.first(OperationClass.BATCH_SIZE).resume(run.lastPayee()));

        for (Profile payee : batch.data()) {
            Eligibility.Verdict verdict = eligibility.of(tx, terms, payee);
            if (verdict.leftOut() != null) {
                RunTable.leaveOut(tx, run, verdict.leftOut());
            } else if (verdict.units() > 0) {
                holds.hold(
                        tx,
                        run.origin(),
                        new Hold(payee.id(), terms.asset(), verdict.units(), terms.fee(), method, false, id));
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
        RunTerms terms = termsOf(tx, request);
        pause.requireRunning(tx);

        Id id = tx.nextId("payout_runs");
        assets.markUsed(tx, terms.asset());
        RunTable.insert(tx, id, terms, origin);
        begin(tx, id, caller.principal());
        events.publish(tx, EventType.PAYOUT_RUN_CREATED, id);
        return get(tx, id);
    }

    private RunTerms termsOf(View view, PayoutRunRequest request) {
        Asset asset = assets.get(view, assetOf(view, request));
        long minimum = asset.units("minimum", requireNonNullElse(request.minimum(), BigDecimal.ZERO));
        long fee = asset.units("fee", requireNonNullElse(request.fee(), BigDecimal.ZERO));
        if (minimum < 0 || fee < 0 || fee % asset.payoutStep() != 0) {
            throw new Refusal(
                    Code.INVALID_AMOUNT,
                    "minimum and fee cannot be negative, and fee must be a multiple of "
                            + asset.format(asset.payoutStep()) + ".");
        }
        if (request.rail() != null) {
            request.rail().requireCarries(asset);
        }
        return new RunTerms(asset, request.rail(), request.period(), Math.max(minimum, minimums.of(asset)), fee);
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

    /** What the run would hold, found in reads so that the writer is not kept waiting. */
    private PayoutRun preview(PayoutRun run, RunTerms terms) {
        LongSummaryStatistics held = new LongSummaryStatistics();
        List<PlannedPayout> planned = new ArrayList<>();
        List<LeftOut> leftOut = new ArrayList<>();
        long leftOutCount = 0;

        Iterator<Eligibility.Verdict> verdicts = store.<Eligibility.Verdict>walk((view, paging) ->
                        payees.profiles(view, paging).map(payee -> eligibility.of(view, terms, payee)))
                .iterator();
        while (verdicts.hasNext()) {
            Eligibility.Verdict verdict = verdicts.next();
            if (verdict.leftOut() != null && ++leftOutCount <= MOST_LISTED) {
                leftOut.add(verdict.leftOut());
            } else if (verdict.units() > 0) {
                held.accept(verdict.units());
                if (planned.size() < MOST_LISTED) {
                    planned.add(store.read(view -> eligibility.describe(view, terms, verdict)));
                }
            }
        }

        BigDecimal amount = terms.asset().amount(held.getSum());
        return new PayoutRun(
                run.id(),
                PayoutRun.State.HELD,
                run.waiting(),
                run.asset(),
                run.rail(),
                run.period(),
                run.minimum(),
                run.fee(),
                held.getCount(),
                amount,
                List.of(new Payouts.StateTotal(Payout.State.HELD, held.getCount(), amount)),
                approvals.areRequired(),
                null,
                planned,
                leftOutCount,
                leftOut,
                run.origin());
    }

    private PayoutRun describe(View view, RunTable.Run run, @Nullable List<LeftOut> leftOut) {
        RunTerms terms = run.terms();
        Asset asset = terms.asset();
        List<Payouts.StateTotal> totals = payouts.totalsOfRun(view, run.id(), asset);
        boolean holding = run.state() == PayoutRun.State.HOLDING;
        boolean unsent = holding || totals.stream().anyMatch(total -> total.state() == Payout.State.HELD);
        boolean open = unsent || totals.stream().anyMatch(total -> total.state().awaitsResult());
        Name approver = approvals.ofRun(view, run.id()).orElse(null);
        return new PayoutRun(
                run.id(),
                open ? run.state() : PayoutRun.State.COMPLETED,
                holding && mustWait(view),
                asset.code(),
                terms.rail(),
                terms.period(),
                asset.amount(terms.minimum()),
                /* fee= */ asset.amount(terms.fee()),
                totals.stream().mapToLong(Payouts.StateTotal::payouts).sum(),
                totals.stream().map(Payouts.StateTotal::amount).reduce(asset.amount(0), BigDecimal::add),
                totals,
                unsent && approver == null && approvals.areRequired(),
                approver,
                null,
                RunTable.countLeftOut(view, run.id()),
                leftOut,
                run.origin());
    }
}
