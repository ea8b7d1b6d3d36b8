package prorata.books.statement;

import java.math.BigDecimal;
import java.util.stream.Stream;

/**
 * What a payee is owed in one asset, and why. A balance below zero is a debt.
 *
 * @param refunded less the refunds that were reversed
 * @param corrected by restatements, and by undoing what an earlier statement showed
 * @param recouped by their deals; below zero for the payee whom deals repay
 * @param adjusted by adjustments, and by a merge
 * @param paid completed payouts with their fees, less those that came back
 * @param pending the part of {@code closing} that is still on hold or in reserve
 * @param inTransit the part that is in payouts with no result yet
 * @param payable the part that can be paid now, in whole cents
 */
public record StatedBalance(
        BigDecimal opening,
        BigDecimal earned,
        BigDecimal refunded,
        BigDecimal corrected,
        BigDecimal recouped,
        BigDecimal adjusted,
        BigDecimal paid,
        BigDecimal closing,
        BigDecimal pending,
        BigDecimal inTransit,
        BigDecimal payable) {
    public StatedBalance {
        BigDecimal reached = opening.add(earned)
                .subtract(refunded)
                .add(corrected)
                .subtract(recouped)
                .add(adjusted)
                .subtract(paid);
        if (reached.compareTo(closing) != 0) {
            throw new IllegalStateException(
                    "A statement's movements lead to " + reached + ", but its closing balance is " + closing);
        }
    }

    public StatedBalance plus(StatedBalance other) {
        return new StatedBalance(
                opening.add(other.opening),
                earned.add(other.earned),
                refunded.add(other.refunded),
                corrected.add(other.corrected),
                recouped.add(other.recouped),
                adjusted.add(other.adjusted),
                paid.add(other.paid),
                closing.add(other.closing),
                pending.add(other.pending),
                inTransit.add(other.inTransit),
                payable.add(other.payable));
    }

    /** Earnings less refunds, with corrections. */
    public BigDecimal net() {
        return earned.subtract(refunded).add(corrected);
    }

    public boolean hasFigures() {
        return Stream.of(opening, earned, refunded, corrected, recouped, adjusted, paid, pending, inTransit)
                .anyMatch(figure -> figure.signum() != 0);
    }
}
