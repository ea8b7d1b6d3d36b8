package prorata.platform.store;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.BiFunction;

/**
 * Hot rows, kept in {@link Memory}. A row that changes many times in a transaction is written once. Every write to
 * these rows must go through {@link #put}, or be followed by {@link #forget}.
 */
public final class RowCache<K, V> {
    private static final int MAX_ROWS = 20_000;

    /** Writes one changed row with {@link Transaction#defer}. */
    public interface Saver<K, V> {
        void save(Transaction tx, K key, V value);
    }

    private final Memory<Rows> memory = new Memory<>(Rows::new, rows -> rows.known.size() <= MAX_ROWS);
    private final BiFunction<View, K, V> loader;
    private final Saver<K, V> saver;

    private final class Rows implements Transaction.Unsaved {
        final Map<K, V> known = new HashMap<>();
        final Map<K, V> changed = new LinkedHashMap<>();

        @Override
        public void save(Transaction tx) {
            changed.forEach((key, value) -> saver.save(tx, key, value));
            changed.clear();
        }
    }

    public RowCache(BiFunction<View, K, V> loader, Saver<K, V> saver) {
        this.loader = loader;
        this.saver = saver;
    }

    /** For rows that change seldom, and by plain updates. */
    public static <K, V> RowCache<K, V> readOnly(BiFunction<View, K, V> loader) {
        return new RowCache<>(loader, (tx, key, value) -> {
            throw new IllegalStateException("This cache only reads");
        });
    }

    public V get(View view, K key) {
        Map<K, V> known = view.recall(memory).known;
        V value = known.get(key);
        if (value == null) {
            View reader = view.withoutFlushing();
            long before = reader.charactersListed();
            value = loader.apply(reader, key);
            view.memories().noteLoaded(reader.charactersListed() - before);
            known.put(key, value);
        }
        return value;
    }

    public void put(Transaction tx, K key, V value) {
        Rows rows = tx.recall(memory);
        rows.known.put(key, value);
        rows.changed.put(key, value);
        tx.saveLater(rows);
    }

    public void forget(Transaction tx, K key) {
        tx.flush();
        tx.recall(memory).known.remove(key);
    }
}
