package prorata.intake.sheet;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.Comparator;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import prorata.money.Fraction;
import prorata.platform.table.Table;
import prorata.platform.table.WrittenDate;
import prorata.platform.table.WrittenNumber;
import prorata.refusal.Refusal;

/**
 * A share as it was typed.
 *
 * @param number absent for a ratio, which is exact
 * @param plain whether it has no percent sign, so that only the sum can tell if 0.5 is a half
 */
record WrittenShare(String text, Fraction face, @Nullable BigDecimal number, boolean plain) {
    private static final Pattern RATIO =
            Pattern.compile("(?:([0-9]{1,3}) +)?([0-9]{1,12}) ?/ ?([1-9][0-9]{0,11}) ?(%?)");
    private static final Pattern PERCENT_SIGN = Pattern.compile("^% ?| ?[%\uFF05]$");
    private static final BigDecimal HUNDRED = BigDecimal.valueOf(100);
    private static final int LARGEST_DENOMINATOR = 18;

    static WrittenShare parse(String cell) {
        WrittenShare share = read(cell);
        if (share == null) {
            throw Table.invalid(Refusal.quote(cell)
                    + (WrittenDate.read(cell) == null
                            ? " is not a share from 0 to 100%. Write it as 50%, 50, 0.5 or 1/2."
                            : " is a date, which is what a spreadsheet makes of 1/3. Type =1/3 or '1/3 there."));
        }
        return share;
    }

    /** Null if it is no share. */
    static @Nullable WrittenShare read(String cell) {
        String text = SheetText.read(cell);
        Matcher ratio = RATIO.matcher(text);
        if (ratio.matches()) {
            // 33 1/3 can only be a percentage.
            Fraction value = new Fraction(new BigInteger(ratio.group(2)), new BigInteger(ratio.group(3)))
                    .plus(fractionOf(new BigDecimal(requireNonNullElse(ratio.group(1), "0"))))
                    .dividedBy(ratio.group(1) == null && ratio.group(4).isEmpty() ? 1 : 100);
            return value.numerator().compareTo(value.denominator()) > 0
                    ? null
                    : new WrittenShare(text, value, null, false);
        }
        String digits = PERCENT_SIGN.matcher(text).replaceFirst("");
        WrittenNumber written = WrittenNumber.read(digits);
        if (written == null || !written.currency().isEmpty()) {
            return null;
        }
        // No share has thousands, so the mark in 33,333 is a decimal one.
        return Stream.of(written.withPoint(), written.withComma())
                .filter(Objects::nonNull)
                .min(Comparator.naturalOrder())
                .filter(number -> number.signum() >= 0 && number.compareTo(HUNDRED) <= 0)
                .map(number -> new WrittenShare(text, fractionOf(number), number, digits.equals(text)))
                .orElse(null);
    }

    boolean isZero() {
        return face.equals(Fraction.ZERO);
    }

    /** Whether it shows that plain numbers are percentages. */
    boolean isPlainAboveOne() {
        return plain && requireNonNull(number).compareTo(BigDecimal.ONE) > 0;
    }

    /** @param ofOne whether a plain 0.5 is a half */
    Fraction value(boolean ofOne) {
        return number == null || (plain && ofOne) ? face : face.dividedBy(100);
    }

    /**
     * The simplest fraction that would be typed so, rounded or cut: a third for 33.3% or 33.34%. A whole percentage, or
     * one that is near no simple fraction, stays as it is.
     */
    Fraction unrounded(boolean ofOne) {
        if (number != null) {
            BigDecimal part = (plain && ofOne ? number : number.movePointLeft(2)).stripTrailingZeros();
            for (int parts = 2; part.scale() > 2 && parts <= LARGEST_DENOMINATOR; parts++) {
                BigDecimal denominator = BigDecimal.valueOf(parts);
                BigDecimal times = part.multiply(denominator);
                BigDecimal whole = times.setScale(0, RoundingMode.HALF_UP);
                if (times.subtract(whole).abs().compareTo(part.ulp().multiply(denominator)) < 0) {
                    return fractionOf(whole).dividedBy(parts);
                }
            }
        }
        return value(ofOne);
    }

    private static Fraction fractionOf(BigDecimal number) {
        BigDecimal scaled = number.setScale(Math.max(0, number.scale()), RoundingMode.UNNECESSARY);
        return new Fraction(scaled.unscaledValue(), BigInteger.TEN.pow(scaled.scale()));
    }
}
