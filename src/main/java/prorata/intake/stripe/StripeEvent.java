package prorata.intake.stripe;

import java.time.Instant;
import org.jspecify.annotations.Nullable;
import prorata.ledger.journal.Annotated;
import prorata.platform.value.Id;
import prorata.platform.value.Resource;
import prorata.refusal.Limits;

/**
 * @param event Stripe's id for it; likewise {@code object} for what changed, and {@code charge} for the charge behind that
 * @param note what came of it, or why it waits or failed
 */
public record StripeEvent(
        Id id,
        String event,
        String type,
        @Nullable String object,
        @Nullable String charge,
        StripeEventState state,
        @Nullable String note,
        Instant occurredAt,
        Instant receivedAt)
        implements Resource {

    public enum StripeEventState {
        WAITING,
        /** The last try failed, and there will be more. */
        FAILED,
        COMPLETED,
        /** Its charge paid the seller at Stripe. */
        SKIPPED,
        IGNORED,
        DISMISSED;

        public boolean isOpen() {
            return this == WAITING || this == FAILED;
        }
    }

    public record StripeEventDismissal(String reason) {
        public StripeEventDismissal {
            Limits.text("reason", reason, Annotated.MAX_MEMO);
        }
    }
}
