package prorata.intake.importing;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;
import prorata.ledger.distribution.Distribution;
import prorata.ledger.governance.Roles;
import prorata.platform.value.Name;
import prorata.refusal.Code;
import prorata.refusal.Refusal;

/**
 * How a refund that names its sale is divided: what comes out of that sale, and what is split by a rule instead.
 *
 * @param rule with the roles, what splits that second part: the sale's, or the row's if the sale is unknown
 */
record NamedRefund(
        BigDecimal fromSale,
        BigDecimal byRule,
        Name rule,
        @Nullable Roles roles) {
    /** @param left what has not been clawed back of the sale */
    record Refundable(
            String asset,
            BigDecimal amount,
            BigDecimal left,
            Name rule,
            @Nullable Roles roles) {
        static Refundable of(Distribution sale) {
            return new Refundable(
                    sale.asset(), sale.amount(), sale.amount().subtract(sale.clawedBack()), sale.rule(), sale.roles());
        }

        Refundable less(BigDecimal taken) {
            return new Refundable(asset, amount, left.subtract(taken), rule, roles);
        }

        /**
         * A fee is a few percent and a fixed part, which in some currencies rivals a small sale. Once some of the sale
         * has been clawed back, so large an excess is more likely the same refund again.
         */
        BigDecimal largestKeptFee() {
            BigDecimal usual = amount.movePointLeft(1).add(BigDecimal.ONE);
            return left.compareTo(amount) == 0 ? usual.max(amount) : usual.min(amount);
        }
    }

    static NamedRefund of(StagedRow row, @Nullable Refundable sale, PostingPlan plan) {
        BigDecimal amount = row.amount().negate();
        String id = Refusal.quote(requireNonNull(row.refundOf()));
        if (sale == null) {
            if (plan.refundsByRule()) {
                return new NamedRefund(BigDecimal.ZERO, amount, plan.rule(), row.roles());
            }
            throw new Refusal(
                    Code.NOT_FOUND,
                    "No sale with the id " + id + " has been imported in this feed. Import it and then this file again,"
                            + " or give the option unknown_sale=rule to split the refund by the rule.");
        }
        if (!sale.asset().equals(row.asset())) {
            throw new Refusal(
                    Code.INVALID_AMOUNT,
                    "The refund is in " + row.asset() + ", but the sale " + id + " was in " + sale.asset() + ".");
        }
        BigDecimal keptFee = plan.afterKeptFees() ? sale.largestKeptFee() : BigDecimal.ZERO;
        if (amount.compareTo(sale.left().add(keptFee)) > 0) {
            throw new Refusal(
                    Code.EXCEEDS_DISTRIBUTION,
                    "The refund of " + amount.toPlainString() + " is more than the "
                            + sale.left().toPlainString() + " " + sale.asset() + " of the sale " + id
                            + " that has not been refunded.");
        }
        BigDecimal fromSale = amount.min(sale.left());
        return new NamedRefund(fromSale, amount.subtract(fromSale), sale.rule(), sale.roles());
    }
}
