package prorata.platform.workflow;

import java.time.Instant;
import org.jspecify.annotations.Nullable;
import prorata.platform.value.Id;

/**
 * One running or finished process.
 *
 * @param id the workflow's name and its subject's id, such as {@code payout:7}
 * @param status that of the current execution
 * @param parkedAt set while it waits for an operator, after too many failed attempts
 */
public record Instance(
        String id,
        String name,
        int version,
        int execution,
        Status status,
        @Nullable String output,
        int attempts,
        @Nullable String lastError,
        @Nullable Instant parkedAt,
        Instant createdAt) {
    public enum Status {
        RUNNING,
        COMPLETED,
        FAILED
    }

    public static String idOf(String workflow, Id subject) {
        return workflow + ":" + subject;
    }
}
