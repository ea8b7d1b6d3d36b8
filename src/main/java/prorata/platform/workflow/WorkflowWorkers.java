package prorata.platform.workflow;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.stereotype.Service;
import prorata.platform.settings.Settings;
import prorata.platform.store.OperationClass;
import prorata.platform.store.Store;
import prorata.platform.value.Times;
import prorata.refusal.Code;
import prorata.refusal.Refusal;

/** Fetches, handles and acks. A worker looks with a read first, so an idle server opens no write transaction. */
@Service
public class WorkflowWorkers {
    /** Another process's commits ring no bell here, so a worker never sleeps longer than this. */
    private static final Duration LONGEST_SLEEP = Duration.ofMillis(500);

    private static final Logger LOG = LoggerFactory.getLogger(WorkflowWorkers.class);

    private final Store store;
    private final WorkflowQueue queue;
    private final WorkItems workItems;
    private final Map<String, Workflow> workflows;

    WorkflowWorkers(Store store, WorkflowQueue queue, WorkItems workItems, List<Workflow> workflows) {
        this.store = store;
        this.queue = queue;
        this.workItems = workItems;
        this.workflows = workflows.stream().collect(Collectors.toUnmodifiableMap(Workflow::name, workflow -> workflow));
    }

    /** How many this server runs. With none it also sends no webhooks and leaves all background work to other servers. */
    public static int count(Settings settings) {
        return settings.number("PRORATA_WORKERS", 3, 0, 16);
    }

    /** Does everything that is due, on the calling thread. */
    public void runDue() {
        sweep();
        while (untilNextDue().isZero()) {
            takeTurn();
        }
    }

    void workOrWait() {
        long seen = queue.doorbell().rings();
        Duration wait = untilNextDue();
        if (wait.isZero()) {
            takeTurn();
        } else {
            queue.doorbell().awaitRingAfter(seen, wait);
        }
    }

    /** Clears the locks and leases of holders who have gone. */
    void sweep() {
        if (store.read(view -> queue.hasExpiredLocks(view) || workItems.hasExpiredLeases(view))) {
            store.change(OperationClass.BATCH, tx -> {
                queue.sweep(tx);
                workItems.sweep(tx);
            });
        }
    }

    private Duration untilNextDue() {
        return store.read(view -> queue.nextDue(view)
                .filter(due -> due.isBefore(view.now().plus(LONGEST_SLEEP)))
                .map(due -> Duration.between(view.now(), Times.later(view.now(), due)))
                .orElse(LONGEST_SLEEP));
    }

    private void takeTurn() {
        store.write(OperationClass.GOVERNANCE, queue::fetch).ifPresent(this::finishTurn);
    }

    /** A stop waits for the turn. Cut short, it would spend an attempt, and leave its lock for the next start to wait out. */
    private void finishTurn(Lock lock) {
        boolean stopping = Thread.interrupted();
        try {
            handle(lock);
        } catch (RuntimeException e) {
            if (!hasLost(e)) {
                abandon(lock, e);
            }
        } finally {
            if (stopping) {
                Thread.currentThread().interrupt();
            }
        }
    }

    private void handle(Lock lock) {
        Instance instance = lock.instance();
        Workflow workflow = workflows.get(instance.name());
        if (workflow == null || workflow.version() < instance.version()) {
            throw new IllegalStateException(
                    "This release has no workflow " + instance.name() + " version " + instance.version());
        }
        store.change(
                workflow.operationClass(),
                tx -> queue.ack(
                        tx, lock, step -> lock.messages().forEach(message -> workflow.handle(tx, step, message))));
    }

    private void abandon(Lock lock, RuntimeException cause) {
        LOG.warn("The workflow {} failed a turn", lock.instance().id(), cause);
        Duration delay = Duration.ofSeconds(1L << (2 * lock.instance().attempts()));
        try {
            store.change(
                    OperationClass.GOVERNANCE,
                    tx -> queue.abandon(tx, lock, delay, String.valueOf(cause.getMessage())));
        } catch (Refusal e) {
            if (!hasLost(e)) {
                throw e;
            }
        }
    }

    /** The messages of a lost lock are someone else's to handle. */
    private static boolean hasLost(RuntimeException failure) {
        return failure instanceof Refusal refusal && refusal.code() == Code.LEASE_EXPIRED;
    }
}
