package prorata.console.page;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import prorata.books.reports.ReportFilter;
import prorata.platform.value.Times;
import prorata.refusal.Refusal;

/** A range of UTC days as people give it: both ends count, and either may be open. */
public record Days(@Nullable LocalDate from, @Nullable LocalDate through) {
    public Days {
        if (from != null && through != null && from.isAfter(through)) {
            throw Refusal.malformed("The first day is after the last; swap them.");
        }
    }

    public static LocalDate parse(String text) {
        try {
            LocalDate day = LocalDate.parse(text);
            Times.inRange(startOf(day));
            return day;
        } catch (DateTimeException e) {
            throw Refusal.malformed(Refusal.quote(text) + " is not a date such as 2026-01-31.");
        }
    }

    public static Instant startOf(LocalDate day) {
        return day.atStartOfDay(ZoneOffset.UTC).toInstant();
    }

    /** Of a day that a form's field holds. Null if that is blank. */
    public static @Nullable Instant startOfTyped(String label, String day) {
        return day.isEmpty() ? null : Form.at(label, () -> startOf(parse(day)));
    }

    public boolean isUnlimited() {
        return from == null && through == null;
    }

    public @Nullable Instant start() {
        return from == null ? null : startOf(from);
    }

    /** The first instant that is too late. */
    public @Nullable Instant end() {
        return through == null ? null : startOf(through.plusDays(1));
    }

    public ReportFilter reportFilter() {
        return new ReportFilter(null, start(), end());
    }

    /** These days in a link, as {@link Form#days} reads them. */
    public String query() {
        return "from=" + Objects.toString(from, "") + "&through=" + Objects.toString(through, "");
    }
}
