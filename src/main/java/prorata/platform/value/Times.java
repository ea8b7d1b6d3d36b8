package prorata.platform.value;

import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoField;
import java.time.temporal.ChronoUnit;
import org.jspecify.annotations.Nullable;
import prorata.refusal.Code;
import prorata.refusal.Refusal;

/** Times and durations as callers write them, and as the database keeps them: microseconds since 1970. */
public final class Times {
    public static final Instant EARLIEST = Instant.parse("1900-01-01T00:00:00Z");
    public static final Instant LATEST = Instant.parse("9999-12-31T00:00:00Z");
    public static final Duration LONGEST = Duration.ofDays(3660);
    public static final long MICROS_PER_DAY = 86_400_000_000L;

    private static final int DATE_LENGTH = "2026-01-31".length();

    private Times() {}

    /** Reads RFC 3339 with any offset. */
    public static Instant parse(String text) {
        try {
            return inRange(OffsetDateTime.parse(text).toInstant());
        } catch (DateTimeException e) {
            throw Refusal.malformed(
                    Refusal.quote(text) + " is not an RFC 3339 time with an offset, such as \"2026-01-31T12:00:00Z\".");
        }
    }

    /** As {@link #parse}, for a query string: a bare date is midnight UTC, and an unescaped plus arrives as a space. */
    public static Instant parseParameter(String text) {
        return parse(text.length() == DATE_LENGTH ? text + "T00:00:00Z" : text.replace(' ', '+'));
    }

    public static Instant inRange(Instant time) {
        if (time.isBefore(EARLIEST) || time.isAfter(LATEST)) {
            throw Refusal.malformed("The time " + time + " is outside the years 1900 to 9999.");
        }
        return time.truncatedTo(ChronoUnit.MICROS);
    }

    public static Duration parseDuration(String text) {
        Duration duration;
        try {
            duration = Duration.parse(text);
        } catch (DateTimeException e) {
            throw Refusal.malformed(Refusal.quote(text)
                    + " is not an ISO 8601 duration in days or smaller units, such as \"PT48H\" or \"P30D\".");
        }
        if (duration.isNegative() || duration.compareTo(LONGEST) > 0) {
            throw Refusal.malformed("A duration must be from PT0S to P" + LONGEST.toDays() + "D.");
        }
        return duration.truncatedTo(ChronoUnit.MICROS);
    }

    /** For people: whole days as such, and anything else in ISO 8601. */
    public static String inDays(Duration duration) {
        long days = duration.toDays();
        return duration.equals(Duration.ofDays(days)) ? days + (days == 1 ? " day" : " days") : duration.toString();
    }

    public static long micros(Instant time) {
        return Math.multiplyExact(time.getEpochSecond(), 1_000_000L) + time.get(ChronoField.MICRO_OF_SECOND);
    }

    public static Instant ofMicros(long micros) {
        return Instant.EPOCH.plus(micros, ChronoUnit.MICROS);
    }

    /** The UTC day of a time. */
    public static LocalDate day(Instant time) {
        return LocalDate.ofInstant(time, ZoneOffset.UTC);
    }

    public static Instant later(Instant a, Instant b) {
        return a.isAfter(b) ? a : b;
    }

    public static void requireFuture(String field, @Nullable Instant time, Instant now) {
        if (time != null && !time.isAfter(now)) {
            throw new Refusal(Code.INVALID_TIME, field + " must be in the future; the time here is " + now + ".");
        }
    }
}
