package prorata.books.reconciliation;

import java.util.List;
import java.util.function.Consumer;
import prorata.platform.store.Row;
import prorata.platform.store.View;

/** The keys above {@code after}, up to and including {@code last}. */
record Range(long after, long last) {
    static final Range ALL = new Range(Long.MIN_VALUE, Long.MAX_VALUE);

    /** How many rows of a table one read may take, and the indexed column that holds their key. */
    record Quota(String table, String key, int rows) {}

    /** The start of this range, as far as every quota allows. The rows of one key are never parted. */
    Range start(View view, List<Quota> quotas) {
        long end = last;
        for (Quota quota : quotas) {
            String key = quota.key();
            end = view.one(
                            "SELECT " + key + " FROM " + quota.table() + " WHERE " + key + " > ? AND " + key
                                    + " <= ? ORDER BY " + key + " LIMIT 1 OFFSET " + quota.rows(),
                            row -> row.number(key),
                            after,
                            end)
                    .orElse(end);
        }
        return new Range(after, end);
    }

    /** Runs a query whose two parameters are the ends of this range. */
    void each(View view, String sql, Consumer<Row> action) {
        view.each(sql, action, after, last);
    }
}
