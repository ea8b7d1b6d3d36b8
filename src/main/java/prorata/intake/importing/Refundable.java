package prorata.intake.importing;

import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;
import prorata.ledger.governance.Roles;
import prorata.money.Asset;
import prorata.platform.value.Id;

/**
 * A sale, as far as a row that names it needs to know.
 *
 * @param left the units that have not been clawed back
 * @param version of the rule that split it. This and {@code by} are null if it came to no whole unit
 * @param refunds how many it has had, each of which may have been rounded up
 */
record Refundable(
        String asset,
        long units,
        long left,
        Placing.@Nullable SplitBy by,
        @Nullable Id version,
        @Nullable Roles roles,
        @Nullable Original original,
        int refunds) {
    static Refundable unposted(String asset, @Nullable Original original) {
        return new Refundable(asset, 0, 0, null, null, null, original, 0);
    }

    Refundable less(long taken) {
        return new Refundable(asset, units, left - taken, by, version, roles, original, refunds + (taken > 0 ? 1 : 0));
    }

    /**
     * A fee is a few percent and a fixed part, which in some currencies rivals a small sale. Once some of the sale has
     * been clawed back, so large an excess is more likely the same refund again.
     */
    BigDecimal largestKeptFee(Asset unit) {
        BigDecimal amount = unit.amount(units);
        BigDecimal usual = amount.movePointLeft(1).add(BigDecimal.ONE);
        return left == units ? usual.max(amount) : usual.min(amount);
    }
}
