package prorata.books.reconciliation;

import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import prorata.platform.jobs.Job;
import prorata.platform.metrics.GaugeGroup;
import prorata.platform.settings.Settings;
import prorata.platform.store.Store;

/** The daily run, and the gauges that show it. Both go by the stored reports, so a restart changes neither. */
@Configuration(proxyBeanMethods = false)
class ReconciliationSchedule {
    private static final Duration LONGEST_PAUSE = Duration.ofMinutes(1);

    @Bean
    Job reconciliationJob(Reconciliations reconciliations, Settings settings) {
        Duration interval = settings.duration("PRORATA_RECONCILIATION_INTERVAL", Duration.ofDays(1));
        return new Job(
                "reconciliation",
                Collections.min(List.of(interval, LONGEST_PAUSE)),
                () -> reconciliations.runIfDue(interval));
    }

    @Bean
    GaugeGroup reconciliationFigures(Store store, Reconciliations reconciliations) {
        return new GaugeGroup(
                "reconciliation",
                () -> store.read(view -> reconciliations
                        .latest(view)
                        .map(latest -> figuresOf(latest.report(), view.now()))
                        .orElse(List.of())));
    }

    private static List<GaugeGroup.Figure> figuresOf(Report report, Instant now) {
        return List.of(
                GaugeGroup.Figure.seconds(
                        "prorata_reconciliation_age_seconds",
                        "Time since the last reconciliation ended",
                        Duration.between(report.finishedAt(), now)),
                GaugeGroup.Figure.flag(
                        "prorata_reconciliation_ok", "Whether the last reconciliation passed", report.passed()));
    }
}
