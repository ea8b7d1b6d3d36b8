package prorata.ledger.earning;

import static java.util.Objects.requireNonNullElse;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import org.jspecify.annotations.Nullable;
import prorata.platform.value.Times;
import prorata.refusal.Refusal;

/** Whole days in UTC, counted from 1970; {@code to} is exclusive. */
record DayRange(long from, long to) {
    static DayRange of(@Nullable Instant from, @Nullable Instant to) {
        DayRange range = new DayRange(
                day("from", requireNonNullElse(from, Times.EARLIEST)), day("to", requireNonNullElse(to, Times.LATEST)));
        if (range.from > range.to) {
            throw Refusal.malformed("from is after to; swap them.");
        }
        return range;
    }

    Instant start() {
        return Instant.EPOCH.plus(from, ChronoUnit.DAYS);
    }

    Instant end() {
        return Instant.EPOCH.plus(to, ChronoUnit.DAYS);
    }

    private static long day(String field, Instant time) {
        if (!time.truncatedTo(ChronoUnit.DAYS).equals(time)) {
            throw Refusal.malformed(
                    field + " must be a date, such as 2026-01-31: these figures are kept by whole days in UTC.");
        }
        return Times.day(time).toEpochDay();
    }
}
