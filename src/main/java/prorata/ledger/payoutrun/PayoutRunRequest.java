package prorata.ledger.payoutrun;

import java.math.BigDecimal;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import prorata.ledger.journal.Annotated;
import prorata.ledger.payee.Rail;
import prorata.platform.value.Id;
import prorata.platform.value.Metadata;
import prorata.refusal.Refusal;

/**
 * @param asset may be left out for a period that has something payable in only one
 * @param rail takes the payees whose {@code pay_to} has it
 * @param period pays no more than its statements say
 * @param minimum payees with less available are left for a later run
 * @param fee of each payout
 */
public record PayoutRunRequest(
        @Nullable String asset,
        @Nullable Rail rail,
        @Nullable Id period,
        @Nullable BigDecimal minimum,
        @Nullable BigDecimal fee,
        @Nullable String reference,
        @Nullable String memo,
        @Nullable Metadata metadata,
        @Nullable Instant occurredAt)
        implements Annotated {
    public PayoutRunRequest {
        if (asset == null && period == null) {
            throw Refusal.malformed("asset is required, unless a period is given.");
        }
    }
}
