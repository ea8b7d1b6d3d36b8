package prorata.platform.store;

import static java.util.Objects.requireNonNull;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.DistributionSummary;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.util.Collection;
import java.util.EnumMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import prorata.platform.value.Words;

/** Latency and overruns by operation class, and the state of the write queue. */
final class StoreMetrics {
    private static final Duration[] BUCKETS = LongStream.of(1, 2, 5, 10, 25, 50, 100, 200, 500, 1000, 5000)
            .mapToObj(Duration::ofMillis)
            .toArray(Duration[]::new);

    private record ClassMeters(Timer latency, Counter overruns) {}

    private final MeterRegistry registry;
    private final Map<OperationClass, ClassMeters> byClass = new EnumMap<>(OperationClass.class);
    private final Timer queueWait;
    private final DistributionSummary commitSize;
    private final Counter busyRetries;
    private final Counter queueRejections;
    private final Counter failedCommits;

    StoreMetrics(MeterRegistry registry) {
        this.registry = registry;
        for (OperationClass operationClass : OperationClass.values()) {
            String name = Words.of(operationClass);
            byClass.put(
                    operationClass,
                    new ClassMeters(
                            Timer.builder("prorata.operation")
                                    .description("Time from asking for a transaction to its end")
                                    .tag("class", name)
                                    .serviceLevelObjectives(BUCKETS)
                                    .register(registry),
                            Counter.builder("prorata.operation.overruns")
                                    .description("Operations that took longer than their budget")
                                    .tag("class", name)
                                    .register(registry)));
        }
        queueWait = Timer.builder("prorata.write.queue.wait")
                .description("Time that a write waited for the writer")
                .serviceLevelObjectives(BUCKETS)
                .register(registry);
        commitSize = DistributionSummary.builder("prorata.commit.size")
                .description("Commands in one commit")
                .serviceLevelObjectives(1, 2, 5, 10, 20, 50)
                .register(registry);
        busyRetries = counter("prorata.busy.retries", "Retries while another process held the write lock");
        queueRejections = counter("prorata.write.queue.rejections", "Writes turned away because the queue stayed full");
        failedCommits = counter("prorata.commit.failures", "Groups lost to a database error");
    }

    void watchQueue(Collection<?> queue) {
        Gauge.builder("prorata.write.queue.depth", queue, Collection::size)
                .description("Writes waiting for the writer")
                .register(registry);
    }

    <T> T time(OperationClass operationClass, Supplier<T> transaction) {
        long start = System.nanoTime();
        try {
            return transaction.get();
        } finally {
            finished(operationClass, System.nanoTime() - start);
        }
    }

    private void finished(OperationClass operationClass, long nanos) {
        ClassMeters meters = requireNonNull(byClass.get(operationClass));
        meters.latency().record(nanos, TimeUnit.NANOSECONDS);
        if (nanos > operationClass.budget().toNanos()) {
            meters.overruns().increment();
        }
    }

    void leftQueue(long submittedAt) {
        queueWait.record(System.nanoTime() - submittedAt, TimeUnit.NANOSECONDS);
    }

    void committed(int commands) {
        commitSize.record(commands);
    }

    void failed() {
        failedCommits.increment();
    }

    void busyRetry() {
        busyRetries.increment();
    }

    void queueFull() {
        queueRejections.increment();
    }

    private Counter counter(String name, String description) {
        return Counter.builder(name).description(description).register(registry);
    }
}
