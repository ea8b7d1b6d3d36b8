package prorata.ledger.adjustment;

import java.math.BigDecimal;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import prorata.ledger.journal.Annotated;
import prorata.ledger.payout.Payout;
import prorata.platform.value.Metadata;
import prorata.platform.value.Name;
import prorata.refusal.Limits;
import prorata.refusal.Refusal;

/**
 * @param amount signed; an advance's is positive
 * @param method of an advance's payout
 */
record AdjustmentRequest(
        Name payee,
        String asset,
        BigDecimal amount,
        String reason,
        Adjustment.@Nullable Kind kind,
        Payout.@Nullable Method method,
        @Nullable String reference,
        @Nullable String memo,
        @Nullable Metadata metadata,
        @Nullable Instant occurredAt)
        implements Annotated {
    AdjustmentRequest {
        Limits.text("reason", reason, MAX_MEMO);
        if (method != null && kind != Adjustment.Kind.ADVANCE) {
            throw Refusal.malformed("method is only for an advance; leave it out.");
        }
    }
}
