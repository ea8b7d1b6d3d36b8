package prorata.intake.salesfile;

import java.math.BigDecimal;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import prorata.ledger.governance.Roles;
import prorata.money.Asset;

/**
 * A row of data that has been understood.
 *
 * @param amount positive for a sale, negative for a refund, and zero for a row that is skipped. It is at the asset's
 *     scale, unless it is read exactly and is finer: then it has up to {@link #MAX_DECIMALS} places
 * @param refundOf the id of the sale that a refund undoes
 * @param link what a sale shares with its refunds, in the {@link Layout#linkColumn}
 * @param quantity negative for a refund
 */
public record SalesRow(
        long number,
        Asset asset,
        BigDecimal amount,
        @Nullable Instant occurredAt,
        @Nullable String id,
        @Nullable String reference,
        @Nullable String refundOf,
        @Nullable String link,
        Roles roles,
        @Nullable String channel,
        @Nullable String country,
        @Nullable BigDecimal quantity,
        @Nullable WrittenItem item) {
    /** Room for the product of two floating-point numbers, as programs print them. */
    public static final int MAX_DECIMALS = 40;

    static SalesRow zero(long number, Asset asset, @Nullable String id) {
        return new SalesRow(
                number, asset, asset.amount(0), null, id, null, null, null, Roles.NONE, null, null, null, null);
    }

    public boolean isZero() {
        return amount.signum() == 0;
    }
}
