package prorata.platform.store;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A list query: optional filters, and paging by a unique sort key. Callers' values only ever become parameters. */
public final class Select {
    private final String selectFrom;
    private final List<String> conditions = new ArrayList<>();
    private final List<Object> arguments = new ArrayList<>();

    /** A column of the sort key. It must be among the selected columns, under its unqualified name. */
    public record Key(String column, boolean numeric) {
        public static Key number(String column) {
            return new Key(column, true);
        }

        public static Key text(String column) {
            return new Key(column, false);
        }

        String read(Row row) {
            return row.text(column.substring(column.indexOf('.') + 1));
        }
    }

    private record Keyed<T>(T item, List<String> key) {}

    public Select(String selectFrom) {
        this.selectFrom = selectFrom;
    }

    public Select where(String condition) {
        conditions.add(condition);
        return this;
    }

    /** Adds the condition, with its one parameter, unless the value is null. */
    public Select where(String condition, @Nullable Object value) {
        if (value != null) {
            conditions.add(condition);
            arguments.add(value);
        }
        return this;
    }

    public <T> Page<T> pageById(View view, Paging paging, Function<Row, T> mapper) {
        return page(view, paging, mapper, Key.number("id"));
    }

    public <T> Page<T> page(View view, Paging paging, Function<Row, T> mapper, Key... sortKey) {
        List<Key> keys = List.of(sortKey);
        List<Keyed<T>> rows = fetch(
                view,
                paging,
                keys,
                row -> new Keyed<>(
                        mapper.apply(row),
                        keys.stream().map(key -> key.read(row)).toList()));
        return paging.page(rows, Keyed::key).map(Keyed::item);
    }

    /** Up to {@code limit + 1} rows after the cursor, for a caller that merges several queries into one page. */
    public <T> List<T> fetch(View view, Paging paging, List<Key> keys, Function<Row, T> mapper) {
        List<String> columns = keys.stream().map(Key::column).toList();
        List<String> all = new ArrayList<>();
        List<Object> values = new ArrayList<>();
        if (!paging.after().isEmpty()) {
            if (paging.after().size() != keys.size()) {
                throw Paging.badCursor();
            }
            // First, because SQLite starts its index range at the first bound that it finds.
            all.add("(" + String.join(", ", columns) + (paging.descending() ? ") < (?" : ") > (?")
                    + ", ?".repeat(keys.size() - 1) + ")");
            for (int i = 0; i < keys.size(); i++) {
                values.add(
                        keys.get(i).numeric()
                                ? (Object) paging.afterNumber(i)
                                : paging.after().get(i));
            }
        }
        all.addAll(conditions);
        values.addAll(arguments);
        values.add(paging.limit() + 1);
        String direction = paging.descending() ? " DESC" : "";
        String sql = selectFrom + (all.isEmpty() ? "" : " WHERE " + String.join(" AND ", all)) + " ORDER BY "
                + String.join(direction + ", ", columns) + direction + " LIMIT ?";
        ReadBudget.Share share = ReadBudget.current();
        if (share != null) {
            share.notePaging();
        }
        return view.list(sql, mapper, values.toArray());
    }
}
