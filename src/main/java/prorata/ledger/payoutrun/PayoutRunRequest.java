package prorata.ledger.payoutrun;

import java.math.BigDecimal;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import prorata.ledger.journal.Annotated;
import prorata.platform.value.Metadata;

/**
 * @param minimum payees with less available are left for a later run
 * @param fee of each payout
 */
public record PayoutRunRequest(
        String asset,
        @Nullable BigDecimal minimum,
        @Nullable BigDecimal fee,
        @Nullable String reference,
        @Nullable String memo,
        @Nullable Metadata metadata,
        @Nullable Instant occurredAt)
        implements Annotated {}
