package prorata.ledger.deal;

import java.math.BigDecimal;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import prorata.platform.value.Id;
import prorata.platform.value.Name;
import prorata.platform.value.Resource;

/**
 * Money that was spent elsewhere, and that a deal is to recoup.
 *
 * @param amount negative where it forgives
 * @param cost the shared cost that it is the payee's part of
 */
public record Charge(
        Id id,
        Id deal,
        Name payee,
        Kind kind,
        String asset,
        BigDecimal amount,
        String reason,
        @Nullable Id cost,
        Name principal,
        Instant createdAt)
        implements Resource {
    public enum Kind {
        ADVANCE,
        COST,
        OPENING_BALANCE
    }
}
