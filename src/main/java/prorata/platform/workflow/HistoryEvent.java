package prorata.platform.workflow;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** One line of an instance's timeline. */
public record HistoryEvent(
        int execution,
        int number,
        String type,
        String principal,
        @Nullable String detail,
        Instant recordedAt) {}
