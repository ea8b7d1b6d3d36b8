package prorata.books.period;

import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import prorata.platform.store.View;
import prorata.platform.value.Id;

/**
 * Where a period begins and ends in each of the records that statements are made from. Those are only added to, so
 * the same cutoff always gives the same lines.
 *
 * @param previous the period before, and {@code from} the time at which that ended
 * @param undoneImports those with carried parts that were undone by then
 */
record Cutoff(
        @Nullable Id previous,
        @Nullable Instant from,
        Instant to,
        Id afterEntry,
        Id lastEntry,
        Id lastMerge,
        Id afterCarried,
        Id lastCarried,
        List<Id> undoneImports) {
    private static final Id START = new Id(0);

    /** Of a period that ends now. */
    static Cutoff now(View view) {
        StoredPeriod previous = PeriodTable.lastCutOff(view).orElse(null);
        Cutoff before = previous == null ? null : previous.fixedCutoff();
        Id afterCarried = before == null ? START : before.lastCarried();
        Id lastCarried = lastOf(view, "carried_parts");
        return new Cutoff(
                previous == null ? null : previous.id(),
                before == null ? null : before.to(),
                view.now(),
                before == null ? START : before.lastEntry(),
                lastOf(view, "entries"),
                lastOf(view, "merges"),
                afterCarried,
                lastCarried,
                lastCarried.equals(afterCarried)
                        ? List.of()
                        : view.list("SELECT id FROM imports WHERE undo IS NOT NULL ORDER BY id", row -> row.id("id")));
    }

    private static Id lastOf(View view, String table) {
        return view.one("SELECT COALESCE(MAX(id), 0) AS id FROM " + table, row -> row.id("id"))
                .orElseThrow();
    }
}
