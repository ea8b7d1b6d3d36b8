package prorata.intake.stripe;

import java.math.BigDecimal;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import prorata.platform.value.Id;

/**
 * A charge with {@code transfer_data}, whose seller Stripe has paid.
 *
 * @param amount what the customer was charged
 * @param sale the distribution, if an import had posted the charge before its event came
 */
public record SkippedCharge(
        Id id,
        String charge,
        @Nullable String description,
        String currency,
        BigDecimal amount,
        @Nullable Id sale,
        Instant occurredAt) {}
