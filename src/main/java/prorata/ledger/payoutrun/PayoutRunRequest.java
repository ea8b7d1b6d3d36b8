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

    /** With no rail, minimum or fee. Either may be null, but not both. */
    public static PayoutRunRequest of(@Nullable String asset, @Nullable Id period) {
        return new PayoutRunRequest(asset, null, period, null, null, null, null, null, null);
    }

    public PayoutRunRequest onRail(@Nullable Rail other) {
        return new PayoutRunRequest(asset, other, period, minimum, fee, reference, memo, metadata, occurredAt);
    }

    public PayoutRunRequest withMinimum(@Nullable BigDecimal other) {
        return new PayoutRunRequest(asset, rail, period, other, fee, reference, memo, metadata, occurredAt);
    }

    public PayoutRunRequest withFee(@Nullable BigDecimal other) {
        return new PayoutRunRequest(asset, rail, period, minimum, other, reference, memo, metadata, occurredAt);
    }

    public PayoutRunRequest withReference(@Nullable String other) {
        return new PayoutRunRequest(asset, rail, period, minimum, fee, other, memo, metadata, occurredAt);
    }
}
