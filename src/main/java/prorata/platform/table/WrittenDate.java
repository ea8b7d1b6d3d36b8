package prorata.platform.table;

import static java.util.Objects.requireNonNullElse;

import java.time.LocalDate;
import java.time.LocalTime;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A date as people write it, with the day that it means under each order; null where it means none.
 *
 * @param zone the offset or name written after the time, or nothing
 */
public record WrittenDate(
        @Nullable LocalDate dayFirst, @Nullable LocalDate monthFirst, LocalTime time, String zone) {
    private static final int MIN_LENGTH = "1/1/24".length();
    private static final int COMPACT_LENGTH = "20240131".length();
    private static final int MAX_LENGTH = 80;
    private static final int CENTURY_PIVOT = 70;
    private static final int NANO_DIGITS = 9;
    private static final Pattern CLOCK = Pattern.compile(
            "(?<![0-9:])([0-9]{1,2}):([0-9]{2})(?::([0-9]{2})(?:[.,]([0-9]{1,9}))?)? ?(?:([AaPp])\\.? ?[Mm]\\b\\.?)? ?([-+A-Za-z][-+:/_A-Za-z0-9]*)?(?: \\(?[A-Z]{3,4}\\)?)?$");
    private static final Pattern BEFORE_CLOCK = Pattern.compile("(?:(?<=[0-9])T|,? (?:at|um|à) |,? +)$");
    private static final Pattern YEAR_FIRST =
            Pattern.compile("([12][0-9]{3})(?:[-/.]|年) ?([0-9]{1,2})(?:(?:[-/.]|月) ?([0-9]{1,2})[.日]?|月)?");
    private static final Pattern YEAR_LAST =
            Pattern.compile("([0-9]{1,2})([-/.]) ?([0-9]{1,2})\\2 ?([12][0-9]{3}|[0-9]{2})");
    private static final Pattern COMPACT = Pattern.compile("((?:19|20)[0-9]{2})([0-9]{2})([0-9]{2})");
    private static final Pattern TOKEN =
            Pattern.compile("([0-9]{1,4})(?:st|nd|rd|th|er)?(?![0-9])|(\\p{L}+)|[-/.,' ]+|(.)");

    /** Null if it is not a date. */
    public static @Nullable WrittenDate read(String cell) {
        if (cell.length() < MIN_LENGTH || cell.length() > MAX_LENGTH || !hasDigitsOfADate(cell)) {
            return null;
        }
        Matcher clock = CLOCK.matcher(cell);
        if (cell.indexOf(':') < 0 || !clock.find()) {
            return ofDay(cell, LocalTime.MIDNIGHT, "");
        }
        LocalTime time = timeOf(clock);
        String day = BEFORE_CLOCK.matcher(cell.substring(0, clock.start())).replaceFirst("");
        return time == null ? null : ofDay(day, time, requireNonNullElse(clock.group(6), ""));
    }

    /** Reads a date such as 20240131, which {@link #read} leaves because it may as well be a number. */
    public static @Nullable WrittenDate readCompact(String cell) {
        if (cell.length() != COMPACT_LENGTH) {
            return null;
        }
        Matcher compact = COMPACT.matcher(cell);
        return compact.matches() ? read(compact.replaceFirst("$1-$2-$3")) : null;
    }

    /** Null if the cell is not just a time of day. */
    public static @Nullable LocalTime readTime(String cell) {
        Matcher clock = CLOCK.matcher(cell);
        return clock.matches() && clock.group(6) == null ? timeOf(clock) : null;
    }

    /** A quick test. Only a cell that begins like 1/ or 31. can fit one order and not the other. */
    public static boolean mayShowOrder(String cell) {
        return cell.length() >= MIN_LENGTH
                && ("-/.".indexOf(cell.charAt(1)) >= 0 || "-/.".indexOf(cell.charAt(2)) >= 0);
    }

    /** Whether the order decides which day it is, as with 01/02/2024. */
    public boolean isAmbiguous() {
        return dayFirst != null && monthFirst != null && !dayFirst.equals(monthFirst);
    }

    /** A date has three digits or more, and only one with a time of day can have more in a row than a year has. */
    private static boolean hasDigitsOfADate(String cell) {
        int digits = 0;
        int run = 0;
        for (int i = 0; i < cell.length(); i++) {
            char c = cell.charAt(i);
            run = c >= '0' && c <= '9' ? run + 1 : 0;
            digits += run > 0 ? 1 : 0;
            if (run > "2024".length() && cell.indexOf(':') < 0) {
                return false;
            }
        }
        return digits >= 3;
    }

    private static @Nullable LocalTime timeOf(Matcher clock) {
        int hour = Integer.parseInt(clock.group(1));
        int minute = Integer.parseInt(clock.group(2));
        int second = Integer.parseInt(requireNonNullElse(clock.group(3), "0"));
        int nanos = Integer.parseInt(
                (requireNonNullElse(clock.group(4), "") + "0".repeat(NANO_DIGITS)).substring(0, NANO_DIGITS));
        String half = clock.group(5);
        if (hour > (half == null ? 23 : 12) || minute > 59 || second > 59) {
            return null;
        }
        return LocalTime.of(
                half == null ? hour : hour % 12 + (half.equalsIgnoreCase("p") ? 12 : 0), minute, second, nanos);
    }

    private static @Nullable WrittenDate ofDay(String text, LocalTime time, String zone) {
        LocalDate dayFirst;
        LocalDate monthFirst;
        Matcher parts = YEAR_FIRST.matcher(text);
        if (parts.matches()) {
            // 2024.5 is a number, whereas 2024-05 is a month.
            dayFirst = parts.group(3) == null && text.contains(".")
                    ? null
                    : day(parts.group(1), Integer.parseInt(parts.group(2)), requireNonNullElse(parts.group(3), "1"));
            monthFirst = dayFirst;
        } else if (parts.usePattern(YEAR_LAST).matches()) {
            dayFirst = day(parts.group(4), Integer.parseInt(parts.group(3)), parts.group(1));
            monthFirst = day(parts.group(4), Integer.parseInt(parts.group(1)), parts.group(3));
        } else {
            dayFirst = writtenOut(text);
            monthFirst = dayFirst;
        }
        return dayFirst == null && monthFirst == null ? null : new WrittenDate(dayFirst, monthFirst, time, zone);
    }

    private static @Nullable LocalDate writtenOut(String text) {
        List<String> numbers = new ArrayList<>();
        String monthName = null;
        for (Matcher token = TOKEN.matcher(text.toLowerCase(Locale.ROOT)); token.find(); ) {
            String word = token.group(2);
            if (token.group(1) != null) {
                numbers.add(token.group(1));
            } else if (word != null
                    && CalendarWords.month(word) > 0
                    && (monthName == null || CalendarWords.isFiller(monthName))) {
                // "mar" is a Tuesday as well as March, so a later month overrules it.
                monthName = word;
            } else if (token.group(3) != null || (word != null && !CalendarWords.isFiller(word))) {
                return null;
            }
        }
        if (monthName == null || numbers.isEmpty() || numbers.size() > 2) {
            return null;
        }
        int month = CalendarWords.month(monthName);
        if (numbers.get(0).length() == 4) {
            return day(numbers.get(0), month, numbers.size() == 1 ? "1" : numbers.get(1));
        }
        return numbers.size() == 2 ? day(numbers.get(1), month, numbers.get(0)) : null;
    }

    private static @Nullable LocalDate day(String writtenYear, int month, String writtenDay) {
        int year = Integer.parseInt(writtenYear);
        int day = Integer.parseInt(writtenDay);
        if (writtenYear.length() == 2) {
            year += year < CENTURY_PIVOT ? 2000 : 1900;
        }
        boolean exists = year >= 1000
                && month >= 1
                && month <= 12
                && day >= 1
                && YearMonth.of(year, month).isValidDay(day);
        return exists ? LocalDate.of(year, month, day) : null;
    }
}
