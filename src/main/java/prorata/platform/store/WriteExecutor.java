package prorata.platform.store;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The queue of writes, and the one thread that commits them in groups. */
final class WriteExecutor {
    static final int CAPACITY = 64;
    private static final Duration QUEUE_WAIT = Duration.ofSeconds(5);
    private static final long STOP_CHECK_MILLIS = 50;
    private static final Logger LOG = LoggerFactory.getLogger(WriteExecutor.class);

    // Fair, so that under overload callers get their places in turn and none waits much longer than the rest.
    private final Semaphore places = new Semaphore(CAPACITY, true);
    private final BlockingQueue<Submission<?>> queue = new LinkedBlockingQueue<>();
    private final Thread thread = new Thread(this::serve, "ledger-writer");
    private final Writer writer;
    private final StoreMetrics metrics;
    private final int groupSize;
    private volatile boolean stopping;

    WriteExecutor(Writer writer, StoreMetrics metrics, int groupSize) {
        this.writer = writer;
        this.metrics = metrics;
        this.groupSize = groupSize;
        metrics.watchQueue(queue);
        thread.start();
    }

    <T> T submit(OperationClass operationClass, Command<T> command) {
        if (Thread.currentThread() == thread) {
            throw new IllegalStateException("A command must use the transaction that it was given");
        }
        Submission<T> submission = new Submission<>(operationClass, command);
        takePlace();
        queue.add(submission);
        if (stopping && queue.remove(submission)) {
            places.release();
            throw StoreFault.unavailable("The server is stopping");
        }
        return submission.awaitAnswer();
    }

    /** Commits what is queued, then closes the connection. */
    void stop() throws InterruptedException {
        stopping = true;
        thread.join();
    }

    private void takePlace() {
        try {
            if (!places.tryAcquire(QUEUE_WAIT.toMillis(), TimeUnit.MILLISECONDS)) {
                metrics.queueFull();
                throw StoreFault.unavailable("The write queue is full");
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw StoreFault.unavailable("The server is stopping");
        }
    }

    private void serve() {
        while (!stopping || !queue.isEmpty()) {
            try {
                Submission<?> first = queue.poll(STOP_CHECK_MILLIS, TimeUnit.MILLISECONDS);
                if (first != null) {
                    places.release();
                    commitGroupLedBy(first);
                }
            } catch (InterruptedException e) {
                stopping = true;
            }
        }
        writer.close();
    }

    private void commitGroupLedBy(Submission<?> first) {
        List<Submission<?>> group = new ArrayList<>(List.of(first));
        try {
            begin(group);
            takeWaiting(group);
            commitFrom(group);
            while (!group.isEmpty()) {
                begin(group);
                commitFrom(group);
            }
        } catch (RuntimeException | Error e) {
            // Even running out of memory must not end the thread, or every later caller would wait for ever.
            writer.reset();
            StoreFault fault = e instanceof StoreFault known
                    ? known
                    : new StoreFault(StoreFault.Kind.BROKEN, "The writer failed", e);
            group.forEach(submission -> submission.failed(fault));
            metrics.failed();
            LOG.atError()
                    .setCause(fault.isWorthRetrying() ? null : fault)
                    .log("A group of {} writes failed: {}", group.size(), fault.getMessage());
        }
    }

    /** Answers those that fit in one commit, and takes them out of the group. */
    private void commitFrom(List<Submission<?>> group) {
        Writer.Commit commit = writer.commit(group);
        List<Submission<?>> done = group.subList(0, commit.count());
        done.forEach(Submission::committed);
        done.clear();
        metrics.committed(commit.count());
        commit.wakeUps().forEach(Runnable::run);
        writer.tidy();
    }

    private void begin(List<Submission<?>> group) {
        try {
            writer.begin();
        } catch (StoreFault e) {
            // Whoever queued up meanwhile has waited as long for the same database, and gets the same answer.
            places.release(queue.drainTo(group));
            throw e;
        }
    }

    /** Takes what is already waiting, and never waits for more. */
    private void takeWaiting(List<Submission<?>> group) {
        boolean hasBatch = group.get(0).isBatch();
        for (Iterator<Submission<?>> waiting = queue.iterator(); group.size() < groupSize && waiting.hasNext(); ) {
            Submission<?> next = waiting.next();
            if (!(hasBatch && next.isBatch()) && queue.remove(next)) {
                hasBatch |= next.isBatch();
                group.add(next);
            }
        }
        places.release(group.size() - 1);
        group.forEach(submission -> metrics.leftQueue(submission.submittedAt()));
    }
}
