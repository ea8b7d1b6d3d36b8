package prorata.books.reconciliation;

import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.stereotype.Service;
import prorata.ledger.payout.PayoutPause;
import prorata.platform.access.Caller;
import prorata.platform.events.EventType;
import prorata.platform.events.Events;
import prorata.platform.idempotency.Action;
import prorata.platform.idempotency.Call;
import prorata.platform.idempotency.Once;
import prorata.platform.idempotency.Reply;
import prorata.platform.store.OperationClass;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.Store;
import prorata.platform.store.Transaction;
import prorata.platform.store.View;
import prorata.platform.value.Id;
import prorata.refusal.Code;
import prorata.refusal.Refusal;

/** Runs the checks on this ledger, and keeps the reports. */
@Service
public class Reconciliations {
    private static final Logger LOG = LoggerFactory.getLogger(Reconciliations.class);
    private static final Duration LONGEST_WAIT = Duration.ofMinutes(1);

    private final Action<Reconciliation> reconciling =
            new Action<>("reconciliation", OperationClass.RECONCILIATION, this::get);
    // One run at a time, since each takes a core and a good part of a small heap.
    private final Semaphore turn = new Semaphore(1, true);
    private final Store store;
    private final Events events;
    private final PayoutPause pause;

    Reconciliations(Store store, Events events, PayoutPause pause) {
        this.store = store;
        this.events = events;
        this.pause = pause;
    }

    /** A repeat checks nothing, and gives the first call's report. */
    public Reply<Reconciliation> run(Call call, NotedHeads noted) {
        return Once.replay(store, call, reconciling, noted).orElseGet(() -> {
            Report report = check(noted);
            return new Once<>(call, reconciling, noted, tx -> add(tx, call.caller(), report, false)).in(store);
        });
    }

    /** Stores a report that {@link Reconciler} has made of this ledger. */
    public Reconciliation keep(Caller caller, Report report) {
        return store.write(OperationClass.RECONCILIATION, tx -> add(tx, caller, report, false));
    }

    /** Runs unless a scheduled run has begun within the interval. Of servers that run together, one stores its report. */
    public void runIfDue(Duration interval) {
        if (store.read(view -> isDue(view, view.now(), interval))) {
            Report report = check(NotedHeads.NONE);
            store.change(OperationClass.RECONCILIATION, tx -> {
                if (isDue(tx, report.startedAt(), interval)) {
                    add(tx, Caller.SYSTEM, report, true);
                }
            });
        }
    }

    public Optional<Reconciliation> latest(View view) {
        return ReconciliationTable.latest(view);
    }

    public Reconciliation get(View view, Id id) {
        return ReconciliationTable.find(view, id).orElseThrow(() -> Refusal.notFound("reconciliation", id));
    }

    public Page<Reconciliation> list(View view, Paging paging) {
        return ReconciliationTable.page(view, paging);
    }

    /** A run far in the future, left by a wrong clock, must not put the next one off until then. */
    private static boolean isDue(View view, Instant time, Duration interval) {
        return !ReconciliationTable.hasScheduledBetween(view, time.minus(interval), time.plus(interval));
    }

    private Report check(NotedHeads noted) {
        awaitTurn();
        try {
            Report report = Reconciler.checkAll(store, noted);
            if (report.passed()) {
                LOG.info("Reconciliation passed. The journal's head is {}", report.head());
            } else {
                LOG.error(
                        "Reconciliation failed. The first finding: {}",
                        report.findings().get(0));
            }
            return report;
        } finally {
            turn.release();
        }
    }

    private void awaitTurn() {
        try {
            if (turn.tryAcquire(LONGEST_WAIT.toSeconds(), TimeUnit.SECONDS)) {
                return;
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        throw new Refusal(
                Code.UNAVAILABLE,
                "Another reconciliation is still running. Read its report when it ends, or ask again.");
    }

    private Reconciliation add(Transaction tx, Caller caller, Report report, boolean scheduled) {
        Reconciliation run = new Reconciliation(tx.nextId("reconciliations"), report, scheduled, caller.principal());
        ReconciliationTable.insert(tx, run);
        report.findingInTheBooks()
                .ifPresent(finding -> pause.pauseAlso(
                        tx, Caller.SYSTEM, "Reconciliation " + run.id() + " failed. Its first finding: " + finding));
        events.publish(
                tx, report.passed() ? EventType.RECONCILIATION_PASSED : EventType.RECONCILIATION_FAILED, run.id());
        return run;
    }
}
