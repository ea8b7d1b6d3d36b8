package prorata.platform.store;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One consistent view of the database. Arguments may be numbers (decimals as text), booleans, strings, bytes, enums, instants and the
 * records of {@code platform.value}.
 */
public class View {
    private final Session session;
    private final Instant now;
    private final Memories memories;
    private long charactersListed;
    private boolean ended;

    View(Session session, Instant now, Memories memories) {
        this.session = session;
        this.now = now;
        this.memories = memories;
    }

    /** The time when the transaction began. Business code reads the clock only through this. */
    public final Instant now() {
        return now;
    }

    public void each(String sql, Consumer<Row> action, @Nullable Object... arguments) {
        session().query(sql, action, arguments);
    }

    public final <T> List<T> list(String sql, Function<Row, T> mapper, @Nullable Object... arguments) {
        List<T> rows = new ArrayList<>();
        ReadBudget.Share share = ReadBudget.current();
        each(
                sql,
                row -> {
                    rows.add(mapper.apply(row));
                    long characters = row.takeCharacters();
                    charactersListed += characters;
                    if (share != null) {
                        share.addRow(characters);
                    }
                },
                arguments);
        return rows;
    }

    /** The only row of a query that gives one or none. */
    public final <T> Optional<T> one(String sql, Function<Row, T> mapper, @Nullable Object... arguments) {
        List<T> rows = list(sql, mapper, arguments);
        if (rows.size() > 1) {
            throw new IllegalStateException("Expected one row but found " + rows.size() + ": " + sql);
        }
        return rows.stream().findFirst();
    }

    public final boolean exists(String sql, @Nullable Object... arguments) {
        return one(sql + " LIMIT 1", row -> true, arguments).isPresent();
    }

    /** Runs a query whose only parameter is the list in {@code IN (?)}, for a page's worth of keys at most. */
    public final <T> List<T> listIn(String sql, Function<Row, T> mapper, Collection<?> keys) {
        if (keys.isEmpty()) {
            return List.of();
        }
        // Repeating a key up to a power of two keeps the number of distinct statements small.
        Object[] padded = Arrays.copyOf(keys.toArray(), Integer.highestOneBit(keys.size() * 2 - 1));
        Arrays.fill(padded, keys.size(), padded.length, padded[0]);
        return list(sql.replace("(?)", "(?" + ",?".repeat(padded.length - 1) + ")"), mapper, padded);
    }

    /** This view's instance of some remembered state. */
    public final <S> S recall(Memory<S> memory) {
        return memories.recall(memory);
    }

    /** A view that leaves deferred statements waiting: for loading a row that no deferred statement can concern. */
    public View withoutFlushing() {
        return this;
    }

    /** The text in all the rows that this view has handed out in lists. */
    final long charactersListed() {
        return charactersListed;
    }

    final Memories memories() {
        return memories;
    }

    final Session session() {
        if (ended) {
            throw new IllegalStateException("The transaction has ended");
        }
        return session;
    }

    void end() {
        ended = true;
    }
}
