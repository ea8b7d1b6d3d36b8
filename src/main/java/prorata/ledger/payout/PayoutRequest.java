package prorata.ledger.payout;

import java.math.BigDecimal;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import prorata.ledger.journal.Annotated;
import prorata.platform.value.Metadata;
import prorata.platform.value.Name;

/** @param amount by default, all that is available in whole cents */
public record PayoutRequest(
        Name payee,
        String asset,
        @Nullable BigDecimal amount,
        @Nullable BigDecimal fee,
        Payout.@Nullable Method method,
        @Nullable String reference,
        @Nullable String memo,
        @Nullable Metadata metadata,
        @Nullable Instant occurredAt)
        implements Annotated {}
