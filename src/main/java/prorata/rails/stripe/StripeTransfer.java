package prorata.rails.stripe;

import java.math.BigDecimal;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import prorata.ledger.journal.Annotated;
import prorata.platform.value.Id;
import prorata.platform.value.Resource;
import prorata.refusal.Limits;

/**
 * A transfer that Stripe has from this ledger.
 *
 * @param transfer Stripe's id
 * @param payout the one that accounts for it
 * @param note why it is unrecorded, or was dismissed
 */
public record StripeTransfer(
        Id id,
        String transfer,
        StripeTransferState state,
        @Nullable Id payout,
        String payee,
        String currency,
        BigDecimal amount,
        @Nullable String note,
        Instant createdAt)
        implements Resource {

    public enum StripeTransferState {
        COMPLETED,
        /** The ledger had lost its payout or given it up, and it has been recorded as sent. */
        RECOVERED,
        /** Likewise, but it has not been recorded. Nothing is sent meanwhile. */
        UNRECORDED,
        RETURNED,
        DISMISSED
    }

    public record StripeTransferDismissal(String reason) {
        public StripeTransferDismissal {
            Limits.text("reason", reason, Annotated.MAX_MEMO);
        }
    }
}
