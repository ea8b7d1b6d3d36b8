package prorata.rails.format;

import java.math.BigDecimal;
import java.util.stream.Stream;
import prorata.ledger.payout.Payment;
import prorata.refusal.Refusal;

/**
 * What a file says of its payments as a whole.
 *
 * @param firstKey the first payment's provider key, which names the file alike before and after a restore
 */
public record Totals(long count, BigDecimal sum, String firstKey) {
    private static final Totals NONE = new Totals(0, BigDecimal.ZERO, "0".repeat(40));

    public static Totals of(Stream<Payment> payments) {
        return payments.map(payment -> new Totals(1, payment.amount(), payment.providerKey()))
                .reduce((some, more) -> new Totals(some.count + more.count, some.sum.add(more.sum), some.firstKey))
                .orElse(NONE);
    }

    public void requireWithin(String format, long mostPayments, BigDecimal largestSum) {
        if (count > mostPayments || sum.compareTo(largestSum) > 0) {
            throw Refusal.invalidState(
                    "A " + format + " file has room for " + mostPayments + " payments and a total of "
                            + largestSum.toPlainString() + ", but this run has " + count + " that come to "
                            + sum.toPlainString() + ". Cancel some of its payouts, and pay those by another run.");
        }
    }
}
