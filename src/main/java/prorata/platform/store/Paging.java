package prorata.platform.store;

import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.function.LongSupplier;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;
import prorata.refusal.Refusal;

/**
 * Which page of a list is wanted.
 *
 * @param after the sort key of the last item seen; empty for the first page
 * @param cursorAt makes the cursor that resumes after a sort key, with the filters of this request
 */
public record Paging(int limit, boolean descending, List<String> after, Function<List<String>, String> cursorAt) {
    public static final int DEFAULT_LIMIT = 50;
    public static final int MAX_LIMIT = 1000;
    private static final int MAX_LINES = 20_000;

    /** For code that walks a list itself: pass a page's cursor to {@link #resume}. */
    public static Paging first(int limit) {
        return new Paging(limit, false, List.of(), key -> String.join("\n", key));
    }

    public Paging resume(@Nullable String cursor) {
        return new Paging(limit, descending, cursor == null ? List.of() : List.of(cursor.split("\n", -1)), cursorAt);
    }

    public Paging newestFirst() {
        return new Paging(limit, true, after, cursorAt);
    }

    /** The page made of up to {@code limit + 1} items in order; the extra one only shows that there are more. */
    public <T> Page<T> page(List<T> items, Function<T, List<String>> sortKey) {
        if (items.size() <= limit) {
            return new Page<>(items, null);
        }
        return new Page<>(items.subList(0, limit), cursorAt.apply(sortKey.apply(items.get(limit - 1))));
    }

    /** The page of a list that is wholly in memory, in order of a number that is unique in it. */
    public <T> Page<T> pageOfAll(List<T> all, ToLongFunction<T> key) {
        int direction = descending ? -1 : 1;
        Long start = after.isEmpty() ? null : afterNumber(0);
        return page(
                all.stream()
                        .filter(item -> start == null || Long.compare(key.applyAsLong(item), start) == direction)
                        .sorted(Comparator.comparingLong(item -> direction * key.applyAsLong(item)))
                        .toList(),
                item -> List.of(Long.toString(key.applyAsLong(item))));
    }

    /** The numeric part of the sort key at a position. */
    public long afterNumber(int position) {
        try {
            return Long.parseLong(after.get(position));
        } catch (NumberFormatException | IndexOutOfBoundsException e) {
            throw badCursor();
        }
    }

    public static Refusal badCursor() {
        return Refusal.malformed("cursor is not one that this list gave out; pass next_cursor back unchanged.");
    }

    /** Whether a page whose items hold this many postings or parts would be too much for a small heap. */
    public boolean isTooHeavy(LongSupplier lines) {
        return limit > DEFAULT_LIMIT && lines.getAsLong() > MAX_LINES;
    }

    public Paging halved() {
        return new Paging(Math.max(DEFAULT_LIMIT, limit / 2), descending, after, cursorAt);
    }
}
