package prorata.platform.workflow;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import org.jspecify.annotations.Nullable;
import prorata.platform.value.Id;

/**
 * An action in the outside world, leased to one worker at a time.
 *
 * @param subject what to act on: a payout, an event or a statement, by queue
 * @param providerKey the same for every lease, for the other side to recognise a repeat by
 * @param visibleAt when it can next be claimed; while it is leased, the end of the lease
 */
public record WorkItem(
        Id id,
        String queue,
        Id subject,
        @Nullable String instance,
        String providerKey,
        Instant visibleAt,
        @Nullable String token,
        int attempts,
        int maxAttempts,
        @Nullable String lastError,
        @Nullable Instant parkedAt) {
    public String heldToken() {
        return requireNonNull(token);
    }

    boolean isOutOfAttempts() {
        return attempts >= maxAttempts;
    }
}
