package prorata.ledger.journal;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Optional;
import prorata.platform.store.ListFilter;
import prorata.platform.store.View;
import prorata.platform.value.Id;
import prorata.platform.value.Times;

/** Finds places in the journal by time, without reading through it. */
public final class Timeline {

    /** Spelt as in the index entries_backdated, which neither engine would otherwise use. */
    private static final String DAY = "occurred_at / " + Times.MICROS_PER_DAY;

    private static final String NEWEST_OF_LATEST_DAY = "SELECT id FROM entries WHERE occurred_at < recorded_at AND "
            + DAY + " %s ORDER BY " + DAY + " DESC, id DESC LIMIT 1";

    /** Hops back through the index, with one probe for each day that has a backdated entry. */
    private static final String LAST_BACKDATED = """
            WITH RECURSIVE newest (entry) AS (
                SELECT (%s) UNION ALL SELECT (%s) FROM newest WHERE entry IS NOT NULL)
            SELECT COALESCE(MAX(entry), 0) AS id FROM newest""".formatted(
                    NEWEST_OF_LATEST_DAY.formatted("<= ?"),
                    NEWEST_OF_LATEST_DAY.formatted("< (SELECT " + DAY + " FROM entries WHERE id = entry)"));

    private Timeline() {}

    /** The last entry recorded at or before a time, or 0. Times never fall, so bisection finds it. */
    public static Id lastRecordedBy(View view, Instant time) {
        long low = 0;
        long high = view.one("SELECT COALESCE(MAX(id), 0) AS id FROM entries", row -> row.number("id"))
                .orElseThrow();
        while (low < high) {
            long middle = (low + high + 1) / 2;
            // After a restore, most ids name no entry.
            Optional<Long> recorded = view.one(
                    "SELECT id FROM (SELECT id, recorded_at FROM entries WHERE id >= ? ORDER BY id LIMIT 1) nearest WHERE recorded_at <= ?",
                    row -> row.number("id"),
                    middle,
                    time);
            if (recorded.isPresent()) {
                low = recorded.get();
            } else {
                high = middle - 1;
            }
        }
        return new Id(low);
    }

    public static Id lastRecordedBefore(View view, Instant time) {
        return lastRecordedBy(view, time.minus(1, ChronoUnit.MICROS));
    }

    /** Nothing is recorded before it occurs, and only a backdated entry after. */
    public static Span spanOf(View view, ListFilter filter) {
        return new Span(
                filter,
                filter.from() == null ? null : lastRecordedBefore(view, filter.from()),
                filter.to() == null ? null : lastThatMayPrecede(view, filter.to()));
    }

    private static Id lastThatMayPrecede(View view, Instant time) {
        long backdated = view.one(
                        LAST_BACKDATED, row -> row.number("id"), (Times.micros(time) - 1) / Times.MICROS_PER_DAY)
                .orElseThrow();
        return new Id(Math.max(backdated, lastRecordedBefore(view, time).value()));
    }
}
