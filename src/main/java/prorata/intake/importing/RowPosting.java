package prorata.intake.importing;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;
import prorata.ledger.governance.Roles;
import prorata.money.Asset;
import prorata.platform.value.Id;
import prorata.refusal.Code;
import prorata.refusal.Refusal;

/**
 * What is to be posted for one row. Posting and a dry run both go by it, which is why they agree.
 *
 * @param units negative for a refund, and zero for a row whose whole amount is carried
 * @param remainder the exact amount less those units
 * @param fromSale the units of a refund that come out of the sale that it names
 * @param by with the roles, what splits the other units: the sale's, or the row's if it has no known sale
 * @param version of that rule, for money that goes back to the payees of a sale; otherwise the row's time decides
 */
record RowPosting(
        Asset asset,
        long units,
        BigDecimal remainder,
        long fromSale,
        Placing.SplitBy by,
        @Nullable Id version,
        @Nullable Roles roles) {
    /**
     * Null if the row must wait for its item.
     *
     * @param sale the one that the row names, if that is known
     * @param own what splits the row, where its sale does not say
     */
    static @Nullable RowPosting of(
            StagedRow row,
            Asset asset,
            @Nullable Refundable sale,
            Placing.@Nullable SplitBy own,
            PostingPlan plan,
            Carry carry) {
        boolean isRefund = row.amount().signum() < 0;
        long rounded = carry.round(asset, row.exact());
        long units = isRefund ? Math.min(0, rounded) : Math.max(0, rounded);
        long fromSale = 0;
        if (sale == null) {
            requireNoSaleNeeded(row, plan);
        } else if (!sale.asset().equals(asset.code())) {
            requireOtherAssetAllowed(row, sale, plan);
        } else if (isRefund) {
            requireWithinSale(row, asset, sale, plan);
            // A refund of all that is left should leave nothing, whichever way the sale was rounded.
            units = carry.allows(asset, row.exact(), -sale.left()) ? -sale.left() : units;
            fromSale = Math.min(-units, sale.left());
        }
        BigDecimal remainder = row.exact().subtract(asset.amount(units));
        if (sale != null && sale.by() != null) {
            return new RowPosting(
                    asset, units, remainder, fromSale, sale.by(), isRefund ? null : sale.version(), sale.roles());
        }
        return own == null ? null : new RowPosting(asset, units, remainder, 0, own, null, row.roles());
    }

    /** The units of a refund that are split by the rule. */
    long refundByRule() {
        return Math.max(0, -units - fromSale);
    }

    private static void requireNoSaleNeeded(StagedRow row, PostingPlan plan) {
        if (row.refundOf() != null && row.amount().signum() < 0 && !plan.refundsByRule()) {
            throw new Refusal(
                    Code.NOT_FOUND,
                    "No sale with the id " + idOfSale(row)
                            + " has been imported in this feed. Import it and then this file again,"
                            + " or give the option unknown_sale=rule to split the refund by the rule.");
        }
    }

    /** Stripe settles a refund in the account's present currency, which may not be that of the charge. */
    private static void requireOtherAssetAllowed(StagedRow row, Refundable sale, PostingPlan plan) {
        Original original = sale.original();
        if (original != null && original.asset().equals(row.asset())) {
            throw new Refusal(
                    Code.INVALID_AMOUNT,
                    "The sale " + idOfSale(row) + " was converted to " + sale.asset()
                            + ". Import the file again with convert_to=" + sale.asset()
                            + ", and this row takes the sale's rate.");
        }
        if (!plan.followsCharges()) {
            throw new Refusal(
                    Code.INVALID_AMOUNT,
                    "The refund is in " + row.postedAsset() + ", but the sale " + idOfSale(row) + " was in "
                            + sale.asset() + ".");
        }
    }

    private static void requireWithinSale(StagedRow row, Asset asset, Refundable sale, PostingPlan plan) {
        BigDecimal amount = row.exact().negate();
        BigDecimal left = asset.amount(sale.left());
        BigDecimal excess =
                amount.subtract(left).subtract(plan.afterKeptFees() ? sale.largestKeptFee(asset) : BigDecimal.ZERO);
        boolean isRounding = (plan.carriesFractions() || row.converted() != null)
                && excess.compareTo(asset.amount(1L + sale.refunds())) <= 0;
        if (excess.signum() > 0 && !isRounding && !plan.followsCharges()) {
            throw new Refusal(
                    Code.EXCEEDS_DISTRIBUTION,
                    "The refund of " + amount.toPlainString() + " is more than the " + left.toPlainString() + " "
                            + sale.asset() + " of the sale " + idOfSale(row) + " that has not been refunded.");
        }
    }

    private static String idOfSale(StagedRow row) {
        return Refusal.quote(requireNonNull(row.refundOf()));
    }
}
