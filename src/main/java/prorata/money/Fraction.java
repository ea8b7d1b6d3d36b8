package prorata.money;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import prorata.refusal.Refusal;

/** An exact ratio in lowest terms. */
public record Fraction(BigInteger numerator, BigInteger denominator) {
    public static final Fraction ZERO = new Fraction(BigInteger.ZERO, BigInteger.ONE);
    public static final Fraction ONE = new Fraction(BigInteger.ONE, BigInteger.ONE);
    private static final int PERCENT_DECIMALS = 10;
    private static final Pattern PERCENTAGE = Pattern.compile("([0-9]{1,3}(?:\\.[0-9]{1,10})?) ?%");
    private static final Pattern RATIO = Pattern.compile("([0-9]{1,12})/([1-9][0-9]{0,11})");

    public Fraction {
        BigInteger divisor = numerator.gcd(denominator);
        numerator = numerator.divide(divisor);
        denominator = denominator.divide(divisor);
    }

    /** Reads {@code 12.5%} or {@code 1/8}. */
    public static Fraction parse(String text) {
        Matcher percentage = PERCENTAGE.matcher(text);
        if (percentage.matches()) {
            BigDecimal value = new BigDecimal(percentage.group(1));
            return new Fraction(value.unscaledValue(), BigInteger.TEN.pow(value.scale() + 2));
        }
        Matcher ratio = RATIO.matcher(text);
        if (ratio.matches()) {
            return new Fraction(new BigInteger(ratio.group(1)), new BigInteger(ratio.group(2)));
        }
        throw Refusal.malformed(Refusal.quote(text) + " is not a share; give a percentage with up to 10 decimals, such"
                + " as \"12.5%\", or a fraction of up to 12 digits each side, such as \"1/3\".");
    }

    public Fraction plus(Fraction other) {
        return new Fraction(
                numerator.multiply(other.denominator).add(other.numerator.multiply(denominator)),
                denominator.multiply(other.denominator));
    }

    public Fraction dividedBy(int count) {
        return new Fraction(numerator, denominator.multiply(BigInteger.valueOf(count)));
    }

    /** Whether {@link #parse} reads what {@link #toString} gives. */
    public boolean canBeWritten() {
        String text = toString();
        return PERCENTAGE.matcher(text).matches() || RATIO.matcher(text).matches();
    }

    /** A percentage where {@link #parse} can read that back exactly, and otherwise a ratio. */
    @Override
    public String toString() {
        BigInteger[] scaled =
                numerator.multiply(BigInteger.TEN.pow(PERCENT_DECIMALS + 2)).divideAndRemainder(denominator);
        return scaled[1].signum() == 0
                ? new BigDecimal(scaled[0], PERCENT_DECIMALS)
                                .stripTrailingZeros()
                                .toPlainString() + "%"
                : numerator + "/" + denominator;
    }

    public Fraction times(Fraction other) {
        return new Fraction(numerator.multiply(other.numerator), denominator.multiply(other.denominator));
    }

    /** @param whole not zero */
    public static Fraction of(BigDecimal part, BigDecimal whole) {
        int scale = Math.max(part.scale(), whole.scale());
        return new Fraction(
                part.movePointRight(scale).toBigIntegerExact(),
                whole.movePointRight(scale).toBigIntegerExact());
    }

    /** For people to read: to four decimals at most. */
    public BigDecimal roundedPercent() {
        BigDecimal percent = new BigDecimal(numerator)
                .movePointRight(2)
                .divide(new BigDecimal(denominator), 4, RoundingMode.HALF_EVEN)
                .stripTrailingZeros();
        return percent.setScale(Math.max(0, percent.scale()));
    }
}
