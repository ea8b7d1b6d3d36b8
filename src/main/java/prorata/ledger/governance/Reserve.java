package prorata.ledger.governance;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.math.BigInteger;
import java.time.Duration;
import prorata.money.Fraction;
import prorata.platform.value.Times;
import prorata.refusal.Code;
import prorata.refusal.Refusal;

/** The part of a share that stays pending for a time after the sale, against refunds. */
public record Reserve(Fraction part, @JsonProperty("for") Duration time) {
    public Reserve {
        if (part.equals(Fraction.ZERO) || part.numerator().compareTo(part.denominator()) > 0) {
            throw new Refusal(
                    Code.INVALID_RULE, "A reserve's part must be above 0% and at most 100%, but is " + part + ".");
        }
        if (time.isZero()) {
            throw new Refusal(
                    Code.INVALID_RULE, "A reserve's for must be some time, such as P90D; or leave out reserve.");
        }
    }

    /** Rounded down. */
    public long of(long units) {
        return BigInteger.valueOf(units)
                .multiply(part.numerator())
                .divide(part.denominator())
                .longValueExact();
    }

    String describe() {
        return part + " of it in reserve for " + Times.inDays(time);
    }
}
