package prorata.ledger.deal;

import java.math.BigDecimal;
import java.math.RoundingMode;
import prorata.money.Asset;
import prorata.money.Fraction;
import prorata.platform.value.Name;

/** Who repays whom, and out of what. Only a merge changes them. */
record DealTerms(String name, Name payee, Name to, Asset asset, Cover cover, Fraction rate) {
    /** The rate's part of an amount, rounded down. */
    BigDecimal partOf(BigDecimal earned) {
        return earned.multiply(new BigDecimal(rate.numerator()))
                .divide(new BigDecimal(rate.denominator()), asset.scale(), RoundingMode.FLOOR);
    }

    /** The least that has this part. */
    BigDecimal wholeOf(BigDecimal part) {
        return part.multiply(new BigDecimal(rate.denominator()))
                .divide(new BigDecimal(rate.numerator()), asset.scale(), RoundingMode.CEILING);
    }
}
