package prorata.platform.table;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import prorata.money.Decimals;

/**
 * A workbook's value as text, spelt alike whichever format stored it. Imported rows are known by digests of this text,
 * so its spelling must never change.
 */
record SheetCell(String text, boolean storedAsNumber) {
    static final SheetCell EMPTY = ofText("");

    /** The days that a workbook may count its dates from. */
    static final LocalDate USUAL_DAY_ZERO = LocalDate.of(1899, 12, 30);

    static final LocalDate MAC_DAY_ZERO = LocalDate.of(1904, 1, 1);

    /** All that a spreadsheet shows or keeps true; further digits are the noise of binary fractions. */
    private static final MathContext SHOWN = new MathContext(15, RoundingMode.HALF_EVEN);

    private static final double LARGEST_EXACT_WHOLE = 0x1p53;
    private static final BigDecimal SECONDS_A_DAY = BigDecimal.valueOf(86_400);
    private static final Duration HALF_A_SECOND = Duration.ofMillis(500);
    private static final double MILLIS_A_DAY = 86_400_000;
    private static final int MAX_EXPONENT = 400;
    private static final int MAX_DAY_DIGITS = 6;

    static SheetCell ofText(String text) {
        return new SheetCell(text, false);
    }

    static SheetCell ofTruth(boolean truth) {
        return ofText(truth ? "TRUE" : "FALSE");
    }

    static SheetCell ofNumber(String stored) {
        if (isOutsize(stored)) {
            return new SheetCell(stored, true);
        }
        BigDecimal value = new BigDecimal(stored);
        // A long whole number keeps its exponent, which shows that its last digits are lost.
        return new SheetCell(
                value.scale() <= 0
                        ? value.toString()
                        : value.round(SHOWN).stripTrailingZeros().toPlainString(),
                true);
    }

    /** A number that is shown as a date, or as a time of day if it is under 1. */
    static SheetCell ofDays(String stored, LocalDate dayZero) {
        BigDecimal days = isOutsize(stored) ? null : new BigDecimal(stored);
        if (days == null || days.signum() < 0 || days.precision() - days.scale() > MAX_DAY_DIGITS) {
            return ofNumber(stored);
        }
        long seconds =
                days.multiply(SECONDS_A_DAY).setScale(0, RoundingMode.HALF_UP).longValue();
        return ofMoment(dayZero.atStartOfDay().plusSeconds(seconds), days.compareTo(BigDecimal.ONE) < 0);
    }

    /**
     * For the formats that write a date out. They put a mere time of day on day zero or the day after. Anything else,
     * such as a time with a zone, stays as it is written.
     */
    static SheetCell ofIsoDate(String stored) {
        try {
            LocalDateTime moment = LocalDateTime.parse(stored.contains("T") ? stored : stored + "T00:00");
            boolean timeOnly = moment.getYear() == USUAL_DAY_ZERO.getYear()
                    && !moment.toLocalDate().isBefore(USUAL_DAY_ZERO);
            return ofMoment(moment.plus(HALF_A_SECOND).withNano(0), timeOnly);
        } catch (DateTimeParseException other) {
            return ofText(stored);
        }
    }

    /** A time of day or a length of time, such as PT12H30M. */
    static SheetCell ofIsoDuration(String stored) {
        try {
            return ofDays(digitsOf(Duration.parse(stored).toMillis() / MILLIS_A_DAY), USUAL_DAY_ZERO);
        } catch (DateTimeParseException other) {
            return ofText(stored);
        }
    }

    /** A binary number in the digits that the XML formats would store. */
    static String digitsOf(double value) {
        return value == Math.rint(value) && Math.abs(value) < LARGEST_EXACT_WHOLE
                ? Long.toString((long) value)
                : new BigDecimal(value).round(SHOWN).stripTrailingZeros().toString();
    }

    private static SheetCell ofMoment(LocalDateTime moment, boolean timeOnly) {
        return new SheetCell(
                (timeOnly ? DateTimeFormatter.ISO_LOCAL_TIME : DateTimeFormatter.ISO_LOCAL_DATE_TIME).format(moment),
                true);
    }

    /** Arithmetic on such a number would take minutes. */
    private static boolean isOutsize(String stored) {
        return stored.length() > Decimals.MAX_LENGTH || Math.abs((long) new BigDecimal(stored).scale()) > MAX_EXPONENT;
    }
}
