package prorata.platform.table;

import java.time.LocalDate;
import java.time.LocalTime;
import java.time.YearMonth;
import java.time.temporal.IsoFields;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A span of whole days, such as a month or a quarter. It is apart from {@link WrittenDate}, which must go on reading
 * exactly what it does, because rows' identities depend on that.
 */
public record WrittenPeriod(LocalDate first, LocalDate last) {
    private static final int MAX_LENGTH = 30;
    private static final int MONTHS_A_QUARTER = 3;
    private static final String YEAR = "(?<year>(?:19|20)[0-9]{2})";
    private static final String ANY_YEAR = "(?<year>(?:19|20)?[0-9]{2})";

    /** "Jun 25" is not among them, since it is more likely a day. */
    private static final List<Pattern> MONTHS = patterns(
            YEAR + "(?:[-_/]|-?m|年)(?<part>[0-9]{1,2})月?",
            YEAR + "\\.?(?<part>[0-9]{2})",
            "(?<part>[0-9]{1,2})[-_/.]" + YEAR,
            YEAR + "[-_/ ]?(?<part>\\p{L}+)\\.?",
            "(?<part>\\p{L}+)\\.?(?:[-_/ ]|, | de )?" + YEAR,
            "(?<part>\\p{L}+)\\.?(?:[-_]| ?')(?<year>[0-9]{2})");

    private static final List<Pattern> QUARTERS = patterns(
            YEAR + "[-_/ ]?q(?<part>[1-4])", "q(?<part>[1-4])[-_/ ]?'?" + ANY_YEAR, "(?<part>[1-4])q ?" + ANY_YEAR);

    /** A month or a quarter, as in 2025-06, JUN-25, 06/2025 or Q2 2025; null if the text is neither. */
    public static @Nullable WrittenPeriod read(String text) {
        if (text.length() > MAX_LENGTH) {
            return null;
        }
        String lower = text.toLowerCase(Locale.ROOT);
        Matcher quarter = match(QUARTERS, lower);
        if (quarter != null) {
            int number = Integer.parseInt(quarter.group("part"));
            return months(quarter, (number - 1) * MONTHS_A_QUARTER + 1, MONTHS_A_QUARTER);
        }
        Matcher month = match(MONTHS, lower);
        if (month == null) {
            return null;
        }
        String part = month.group("part");
        int number = Character.isDigit(part.charAt(0)) ? Integer.parseInt(part) : CalendarWords.month(part);
        return number < 1 || number > 12 ? null : months(month, number, 1);
    }

    public static WrittenPeriod ofDay(LocalDate day) {
        return new WrittenPeriod(day, day);
    }

    /** The shortest period that holds both. */
    public WrittenPeriod through(WrittenPeriod other) {
        return new WrittenPeriod(
                first.isBefore(other.first) ? first : other.first, last.isAfter(other.last) ? last : other.last);
    }

    public WrittenDate firstDay() {
        return new WrittenDate(first, first, LocalTime.MIDNIGHT, "");
    }

    public boolean isWholeMonths() {
        return first.getDayOfMonth() == 1 && last.getDayOfMonth() == last.lengthOfMonth();
    }

    /** One spelling for each period: 2025-06-15, 2025-06, 2025-Q2, or else 2025-06-02/2025-06-08. */
    public String canonical() {
        if (first.equals(last)) {
            return first.toString();
        }
        if (isWholeMonths() && YearMonth.from(first).equals(YearMonth.from(last))) {
            return YearMonth.from(first).toString();
        }
        boolean isQuarter =
                first.get(IsoFields.DAY_OF_QUARTER) == 1 && last.plusDays(1).equals(first.plusMonths(MONTHS_A_QUARTER));
        return isQuarter ? first.getYear() + "-Q" + first.get(IsoFields.QUARTER_OF_YEAR) : first + "/" + last;
    }

    private static WrittenPeriod months(Matcher written, int firstMonth, int count) {
        int year = Integer.parseInt(written.group("year"));
        LocalDate first = LocalDate.of(year < 100 ? year + 2000 : year, firstMonth, 1);
        return new WrittenPeriod(first, first.plusMonths(count).minusDays(1));
    }

    private static @Nullable Matcher match(List<Pattern> forms, String text) {
        return forms.stream()
                .map(form -> form.matcher(text))
                .filter(Matcher::matches)
                .findFirst()
                .orElse(null);
    }

    private static List<Pattern> patterns(String... forms) {
        return Stream.of(forms).map(Pattern::compile).toList();
    }
}
