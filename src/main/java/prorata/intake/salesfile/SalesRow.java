package prorata.intake.salesfile;

import java.math.BigDecimal;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import prorata.ledger.governance.Roles;
import prorata.money.Asset;

/**
 * A row of data that has been understood.
 *
 * @param amount at the asset's scale: positive for a sale, negative for a refund, and zero for a row that is skipped
 * @param refundOf the id of the sale that a refund undoes
 */
public record SalesRow(
        long number,
        Asset asset,
        BigDecimal amount,
        @Nullable Instant occurredAt,
        @Nullable String id,
        @Nullable String reference,
        @Nullable String refundOf,
        Roles roles) {
    public boolean isZero() {
        return amount.signum() == 0;
    }
}
