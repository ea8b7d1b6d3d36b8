package prorata.books.period;

import java.time.Instant;
import java.util.SortedMap;
import org.jspecify.annotations.Nullable;
import prorata.books.statement.StatedBalance;
import prorata.platform.value.Id;
import prorata.platform.value.Name;

/**
 * All that was recorded between two closes.
 *
 * @param id {@code open} for the one that is not yet closed
 * @param waiting whether an import, an undo or a restatement must end before it can close
 * @param from the close before it
 * @param to the time at which its last entry was fixed
 * @param statements how many it has so far
 * @param totals by asset, of those statements, without the business's own
 * @param houseTotals of the business's own
 * @param failure why the last attempt to go on closing failed; it is tried again
 */
public record Period(
        String id,
        String name,
        State state,
        boolean waiting,
        @Nullable Instant from,
        @Nullable Instant to,
        @Nullable Id lastEntry,
        @Nullable Long statements,
        @Nullable SortedMap<String, StatedBalance> totals,
        @Nullable SortedMap<String, StatedBalance> houseTotals,
        @Nullable String failure,
        @Nullable Name principal) {
    public enum State {
        OPEN,
        CLOSING,
        CLOSED
    }
}
