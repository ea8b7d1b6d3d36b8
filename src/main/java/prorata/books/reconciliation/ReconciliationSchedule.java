package prorata.books.reconciliation;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.function.ToDoubleBiFunction;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import prorata.platform.jobs.Job;
import prorata.platform.settings.Settings;
import prorata.platform.store.Store;
import prorata.platform.store.View;

/** The daily run, and the gauges that show it. Both go by the stored reports, so a restart changes neither. */
@Configuration(proxyBeanMethods = false)
class ReconciliationSchedule {
    private static final Duration LONGEST_PAUSE = Duration.ofMinutes(1);

    private final Store store;
    private final Reconciliations reconciliations;

    ReconciliationSchedule(Store store, Reconciliations reconciliations, MeterRegistry registry) {
        this.store = store;
        this.reconciliations = reconciliations;
        Gauge.builder(
                        "prorata.reconciliation.age",
                        () -> ofLatest((view, report) -> Duration.between(report.finishedAt(), view.now())
                                        .toMillis()
                                / 1000.0))
                .baseUnit("seconds")
                .description("Time since the last reconciliation ended; NaN before the first")
                .register(registry);
        Gauge.builder("prorata.reconciliation.ok", () -> ofLatest((view, report) -> report.passed() ? 1 : 0))
                .description("1 if the last reconciliation passed and 0 if it failed; NaN before the first")
                .register(registry);
    }

    @Bean
    Job reconciliationJob(Settings settings) {
        Duration interval = settings.duration("PRORATA_RECONCILIATION_INTERVAL", Duration.ofDays(1));
        return new Job(
                "reconciliation",
                Collections.min(List.of(interval, LONGEST_PAUSE)),
                () -> reconciliations.runIfDue(interval));
    }

    private double ofLatest(ToDoubleBiFunction<View, Report> measure) {
        return store.read(view -> reconciliations
                .latest(view)
                .map(latest -> measure.applyAsDouble(view, latest.report()))
                .orElse(Double.NaN));
    }
}
