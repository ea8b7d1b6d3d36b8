package prorata.ledger.payout;

import java.math.BigDecimal;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import prorata.ledger.journal.Annotated;
import prorata.platform.value.Metadata;
import prorata.platform.value.Name;
import prorata.refusal.Refusal;

/**
 * @param amount by default, all that is available in whole cents
 * @param sent true records money that has already left, such as a payout that a restore has lost
 */
public record PayoutRequest(
        Name payee,
        String asset,
        @Nullable BigDecimal amount,
        @Nullable BigDecimal fee,
        Payout.@Nullable Method method,
        @Nullable Boolean sent,
        @Nullable String reference,
        @Nullable String memo,
        @Nullable Metadata metadata,
        @Nullable Instant occurredAt)
        implements Annotated {
    public PayoutRequest {
        if (Boolean.TRUE.equals(sent) && (amount == null || method != null)) {
            throw Refusal.malformed("With sent, give the amount that left, its fee included, and leave out method.");
        }
    }

    public static PayoutRequest manual(
            Name payee, String asset, @Nullable BigDecimal amount, @Nullable BigDecimal fee) {
        return new PayoutRequest(payee, asset, amount, fee, Payout.Method.MANUAL, null, null, null, null, null);
    }

    /** @param reference the bank's */
    public static PayoutRequest alreadySent(
            Name payee, String asset, BigDecimal amount, @Nullable BigDecimal fee, String reference) {
        return new PayoutRequest(payee, asset, amount, fee, null, true, reference, null, null, null);
    }

    boolean wasSent() {
        return Boolean.TRUE.equals(sent);
    }
}
