package prorata.ledger.earning;

import java.math.BigDecimal;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import prorata.platform.value.Id;
import prorata.platform.value.Name;

/**
 * One line of a payee's history. Clawbacks, their reversals and undos are lines too, so the amounts sum to net earnings.
 *
 * @param entry also the id of the distribution or clawback
 * @param clawedBack how much of this line later clawbacks took
 * @param dueAt when the hold ends, while pending
 * @param settledIn the entry that made it available
 */
public record Earning(
        Id entry,
        Part.Kind kind,
        @Nullable Name role,
        String asset,
        BigDecimal amount,
        BigDecimal clawedBack,
        State state,
        @Nullable Instant dueAt,
        @Nullable Id settledIn,
        @Nullable String reference,
        Instant occurredAt) {
    public enum State {
        PENDING,
        SETTLED,
        /** Wholly taken back while it was pending, so it never became available. */
        CLAWED_BACK
    }
}
