package prorata.operations.monitoring;

import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import org.springframework.context.annotation.Bean;
import org.springframework.stereotype.Service;
import prorata.ledger.journal.Journal;
import prorata.platform.jobs.Job;
import prorata.platform.settings.Settings;
import prorata.platform.store.OperationClass;
import prorata.platform.store.Store;
import prorata.platform.store.View;
import prorata.platform.workflow.StrandedWork;
import prorata.platform.workflow.WorkflowWorkers;

/** Notices that the clock has been ahead and was set right, which the journal shows until that time comes. */
@Service
public class ClockWatch {
    /** Servers that share a ledger may differ by this much. */
    private static final Duration TOLERANCE = Duration.ofMinutes(1);

    private final Store store;
    private final Journal journal;
    private final StrandedWork stranded;

    ClockWatch(Store store, Journal journal, StrandedWork stranded) {
        this.store = store;
        this.journal = journal;
        this.stranded = stranded;
    }

    /** The time at which entries are being recorded, if that is ahead of the clock. */
    public Optional<Instant> recordingAhead(View view) {
        return journal.leadOverClock(view).compareTo(TOLERANCE) > 0
                ? Optional.of(journal.head(view).recordedAt())
                : Optional.empty();
    }

    public void freeStrandedWork() {
        if (store.read(view -> recordingAhead(view).isPresent() && stranded.exists(view))) {
            store.change(OperationClass.BATCH, stranded::bringForward);
        }
    }

    @Bean
    Job clockJob(Settings settings) {
        return new Job(
                "clock", Duration.ofSeconds(10), Math.min(1, WorkflowWorkers.count(settings)), this::freeStrandedWork);
    }
}
