package prorata.ledger.payout;

import static java.util.Objects.requireNonNullElse;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;
import prorata.ledger.journal.Annotated;
import prorata.ledger.payee.Payees;
import prorata.platform.access.Caller;
import prorata.platform.idempotency.Action;
import prorata.platform.idempotency.Call;
import prorata.platform.idempotency.Once;
import prorata.platform.idempotency.Reply;
import prorata.platform.store.OperationClass;
import prorata.platform.store.Paging;
import prorata.platform.store.Store;
import prorata.platform.store.Transaction;
import prorata.platform.store.View;
import prorata.platform.workflow.Message;
import prorata.platform.workflow.WorkItem;
import prorata.platform.workflow.WorkItems;
import prorata.platform.workflow.WorkflowQueue;
import prorata.refusal.Limits;
import prorata.refusal.Refusal;

/** A worker's side of a payout: claim, renew, ack and abandon. */
@Service
public class PayoutWork {
    private static final Duration DEFAULT_LEASE = Duration.ofSeconds(30);
    private static final Duration LONGEST_WAIT = Duration.ofHours(1);
    private static final Duration BLOCKED_RECHECK = Duration.ofSeconds(30);
    private static final Duration INCOME_RECHECK = Duration.ofSeconds(2);

    /** @param lease 30 seconds by default, and an hour at most */
    public record LeaseRequest(@Nullable Duration lease) {
        public LeaseRequest {
            if (lease != null && (lease.isZero() || lease.compareTo(LONGEST_WAIT) > 0)) {
                throw Refusal.malformed("lease must be more than zero, and PT1H at most.");
            }
        }

        Duration duration() {
            return requireNonNullElse(lease, DEFAULT_LEASE);
        }
    }

    public record AckRequest(
            PayoutOutcome outcome,
            @Nullable String reference,
            @Nullable String reason,
            @Nullable String providerKey) {}

    /** @param delay how long before another claim may take it; none by default, and an hour at most */
    public record AbandonRequest(
            @Nullable Duration delay, @Nullable String reason) {
        public AbandonRequest {
            Limits.text("reason", reason, Annotated.MAX_MEMO);
            if (delay != null && delay.compareTo(LONGEST_WAIT) > 0) {
                throw Refusal.malformed("delay must be PT1H at most.");
            }
        }
    }

    private final Store store;
    private final Payouts payouts;
    private final PayoutWorkflow workflow;
    private final PayoutPause pause;
    private final Payees payees;
    private final WorkflowQueue workflows;
    private final WorkItems workItems;
    private final Cuts cuts;
    private final Holds holds;
    private final Approvals approvals;

    PayoutWork(
            Store store,
            Payouts payouts,
            PayoutWorkflow workflow,
            PayoutPause pause,
            Payees payees,
            WorkflowQueue workflows,
            WorkItems workItems,
            Cuts cuts,
            Holds holds,
            Approvals approvals) {
        this.store = store;
        this.payouts = payouts;
        this.workflow = workflow;
        this.pause = pause;
        this.payees = payees;
        this.workflows = workflows;
        this.workItems = workItems;
        this.cuts = cuts;
        this.holds = holds;
        this.approvals = approvals;
    }

    /** Whether any payout is in the queue, sendable or not. */
    public boolean hasAny(View view, WorkQueue queue) {
        return !workItems
                .list(view, queue.stored, false, Paging.first(1))
                .data()
                .isEmpty();
    }

    /** Whether a claim would get a payout now: for a worker with something to do before it spends an attempt. */
    public boolean hasSendable(WorkQueue queue, Caller worker) {
        return store.read(view -> mayHaveSendable(view, queue))
                && store.write(OperationClass.MONEY, tx -> skipToSendable(tx, queue, worker));
    }

    /** Empty if there is nothing to send. Polling an idle queue costs a read, and no write. */
    public Optional<Reply<Lease>> claim(WorkQueue queue, Call call, LeaseRequest request) {
        Once<Lease> claiming = new Once<>(
                call,
                leasing("work.claim"),
                request,
                tx -> lease(tx, call.caller(), workItems.next(tx, queue.stored).orElseThrow(), request.duration()));
        if (!store.read(
                view -> mayHaveSendable(view, queue) || claiming.earlier(view).isPresent())) {
            return Optional.empty();
        }
        return store.write(
                OperationClass.MONEY,
                tx -> claiming.earlier(tx).isPresent() || skipToSendable(tx, queue, call.caller())
                        ? Optional.of(claiming.run(tx))
                        : Optional.empty());
    }

    public Once<Lease> renew(WorkQueue queue, Call call, String token, LeaseRequest request) {
        return new Once<>(call, leasing("work.renew"), List.of(token, request), tx -> {
            own(tx, queue, token);
            return describe(tx, workItems.renew(tx, token, request.duration()));
        });
    }

    public Once<Payout> ack(WorkQueue queue, Call call, String token, AckRequest request) {
        PayoutNote note = new PayoutNote(request.reference(), request.reason(), request.providerKey());
        Message result = Message.of(
                PayoutWorkflow.RESULT,
                new PayoutWorkflow.Result(request.outcome(), note, call.caller().principal()));
        return endLease(queue, call, "work.ack", token, request, (tx, item) -> {
            // Without a key the lease names the attempt, so a reference need not be new.
            if (note.providerKey() != null) {
                workflow.requirePresentAttempt(
                        tx, payouts.get(tx, item.subject()), request.outcome().state(), note);
            }
            workItems.ack(tx, token, result);
        });
    }

    public Once<Payout> abandon(WorkQueue queue, Call call, String token, AbandonRequest request) {
        return endLease(queue, call, "work.abandon", token, request, (tx, item) -> {
            workflows
                    .open(tx, workflow, item.subject())
                    .record("abandoned", call.caller().principal(), request.reason());
            workItems.abandon(
                    tx,
                    token,
                    requireNonNullElse(request.delay(), Duration.ZERO),
                    requireNonNullElse(request.reason(), "Abandoned."));
        });
    }

    /** Delivers what the ending sent to the payout, so that the answer shows its new state. */
    private Once<Payout> endLease(
            WorkQueue queue,
            Call call,
            String action,
            String token,
            Object request,
            BiConsumer<Transaction, WorkItem> ending) {
        return new Once<>(call, payouts.action(action), List.of(token, request), tx -> {
            WorkItem item = own(tx, queue, token);
            ending.accept(tx, item);
            workflows.deliver(tx, workflow, item.subject());
            return payouts.get(tx, item.subject());
        });
    }

    private boolean mayHaveSendable(View view, WorkQueue queue) {
        return workItems.hasVisible(view, queue.stored) && !pause.status(view).paused();
    }

    /** Puts off or cuts what may not be sent as it is, and says whether a payout that may is now first in the queue. */
    private boolean skipToSendable(Transaction tx, WorkQueue queue, Caller worker) {
        for (int skipped = 0;
                skipped < OperationClass.BATCH_SIZE && !pause.status(tx).paused();
                skipped++) {
            Optional<WorkItem> next = workItems.next(tx, queue.stored);
            if (next.isEmpty()) {
                return false;
            }
            Payout payout = payouts.get(tx, next.get().subject());
            if (payees.profile(tx, payout.payee()).frozen() || approvals.isMissing(payout)) {
                workItems.postpone(tx, next.get(), BLOCKED_RECHECK);
            } else if (payout.state() == Payout.State.HELD && holds.awaitsIncome(tx, payout.id())) {
                workItems.postpone(tx, next.get(), INCOME_RECHECK);
            } else if (cuts.apply(tx, payout, worker).equals(Optional.of(payout))) {
                return true;
            }
        }
        return false;
    }

    private Lease lease(Transaction tx, Caller worker, WorkItem next, Duration duration) {
        WorkItem item = workItems.claim(tx, next, duration);
        Payout payout = payouts.get(tx, item.subject());
        if (payout.state() == Payout.State.HELD) {
            workflow.move(tx, payout, Payout.State.PROCESSING, worker, PayoutNote.NONE);
        } else {
            workflows
                    .open(tx, workflow, payout.id())
                    .record("claimed_again", worker.principal(), "Attempt " + item.attempts() + ".");
        }
        return describe(tx, item);
    }

    private WorkItem own(View view, WorkQueue queue, String token) {
        WorkItem item = workItems.leased(view, token);
        if (!item.queue().equals(queue.stored)) {
            throw WorkItems.leaseExpired();
        }
        return item;
    }

    private Lease describe(View view, WorkItem item) {
        return Lease.of(
                item,
                payouts.get(view, item.subject()),
                PayoutTable.recipient(view, item.subject()).payTo());
    }

    private Action<Lease> leasing(String name) {
        return new Action<>(
                name,
                OperationClass.MONEY,
                (view, id) -> describe(view, workItems.leasedByPrefix(view, Lease.tokenPrefix(id))));
    }
}
