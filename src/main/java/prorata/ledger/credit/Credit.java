package prorata.ledger.credit;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.math.BigDecimal;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import prorata.ledger.journal.Movement;
import prorata.ledger.journal.Origin;
import prorata.platform.value.Id;
import prorata.platform.value.Name;

/**
 * A lot of credits.
 *
 * @param expired how much has gone back to the source because the lot expired
 * @param voided likewise, because it was voided for {@code voidReason}
 */
public record Credit(
        Id id,
        Name payee,
        String asset,
        BigDecimal amount,
        BigDecimal remaining,
        BigDecimal expired,
        BigDecimal voided,
        @Nullable String voidReason,
        String source,
        @Nullable Instant expiresAt,
        @JsonUnwrapped Origin origin,
        Instant recordedAt)
        implements Movement {}
