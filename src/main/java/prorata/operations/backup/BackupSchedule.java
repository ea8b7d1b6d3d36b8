package prorata.operations.backup;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import prorata.platform.access.Caller;
import prorata.platform.idempotency.Call;
import prorata.platform.jobs.Job;
import prorata.platform.metrics.GaugeGroup;
import prorata.platform.metrics.GaugeGroup.Figure;
import prorata.refusal.Refusal;

/** The regular snapshot, and the gauges that show it. Both go by the files, so a restart changes neither. */
@Configuration(proxyBeanMethods = false)
class BackupSchedule {
    private static final Duration CHECK_EVERY = Duration.ofMinutes(1);
    private static final Duration RETRY_AFTER = Duration.ofMinutes(5);
    private static final Logger LOG = LoggerFactory.getLogger(BackupSchedule.class);

    private final Backups backups;
    private final Clock clock;

    BackupSchedule(Backups backups, Clock clock) {
        this.backups = backups;
        this.clock = clock;
    }

    @Bean
    Job snapshotJob() {
        return new Job("snapshot", intervalOrAtMost(CHECK_EVERY), this::takeIfDue);
    }

    @Bean
    GaugeGroup snapshotFigures() {
        return new GaugeGroup("snapshots", () -> backups.isSupported() ? figures() : List.of());
    }

    synchronized void takeIfDue() {
        boolean fresh = backups.latest()
                .filter(backup -> isWithin(backups.interval(), backup.takenAt()))
                .isPresent();
        boolean justFailed = backups.lastFailure()
                .filter(failure -> isWithin(intervalOrAtMost(RETRY_AFTER), failure.at()))
                .isPresent();
        if (fresh || justFailed) {
            return;
        }
        try {
            backups.take(Call.by(Caller.SYSTEM));
        } catch (Refusal refusal) {
            LOG.debug("The scheduled snapshot will be tried again: {}", refusal.detail());
        }
    }

    private boolean isWithin(Duration span, Instant since) {
        return since.plus(span).isAfter(clock.instant());
    }

    private Duration intervalOrAtMost(Duration limit) {
        return Collections.min(List.of(backups.interval(), limit));
    }

    private List<Figure> figures() {
        List<Backup> kept = backups.all();
        double age = backups.latest()
                .map(backup -> Math.max(
                                0,
                                Duration.between(backup.takenAt(), clock.instant())
                                        .toMillis())
                        / 1000.0)
                .orElse(Double.POSITIVE_INFINITY);
        long bytes = kept.stream().mapToLong(Backup::bytes).sum();
        return List.of(
                new Figure("prorata_snapshot_age_seconds", "The age of the newest snapshot; infinite without one", age),
                Figure.flag(
                        "prorata_snapshot_ok",
                        "0 from a failed attempt until the next snapshot",
                        backups.lastFailure().isEmpty()),
                Figure.seconds("prorata_snapshot_interval_seconds", "The schedule; 0 if it is off", backups.interval()),
                Figure.flag(
                        "prorata_snapshots_thinning",
                        "Whether the last snapshot pushed out others for lack of space",
                        backups.isThinning()),
                new Figure("prorata_snapshots_kept", "Snapshots on disk", kept.size()),
                new Figure("prorata_snapshots_bytes", "Their total size", (double) bytes));
    }
}
