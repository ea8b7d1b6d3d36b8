package prorata.platform.store;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * The filters of a list of things that moved money.
 *
 * @param from the earliest {@code occurred_at}
 * @param to the first {@code occurred_at} that is too late
 */
public record ListFilter(
        @Nullable String reference,
        @Nullable Instant from,
        @Nullable Instant to) {
    public static final ListFilter NONE = new ListFilter(null, null, null);

    /** Applies them to the table with that alias. */
    public Select narrow(Select select, String alias) {
        return select.where(alias + ".reference = ?", reference)
                .where(alias + ".occurred_at >= ?", from)
                .where(alias + ".occurred_at < ?", to);
    }
}
