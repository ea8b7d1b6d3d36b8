package prorata.platform.store;

import java.math.BigDecimal;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.time.Instant;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.support.JdbcUtils;
import prorata.platform.value.Hash;
import prorata.platform.value.Id;
import prorata.platform.value.Metadata;
import prorata.platform.value.Name;
import prorata.platform.value.Times;

/** The current row of a result, read by column name. Valid only inside the function that it is passed to. */
public final class Row {
    private final Engine engine;
    private final ResultSet results;
    private final Map<String, Integer> columns;
    private long characters;

    Row(Engine engine, ResultSet results, Map<String, Integer> columns) {
        this.engine = engine;
        this.results = results;
        this.columns = columns;
    }

    static Map<String, Integer> columnsOf(ResultSet results) throws SQLException {
        ResultSetMetaData description = results.getMetaData();
        Map<String, Integer> columns = new HashMap<>();
        for (int i = 1; i <= description.getColumnCount(); i++) {
            columns.put(JdbcUtils.lookupColumnName(description, i), i);
        }
        return columns;
    }

    public long number(String column) {
        return present(column, numberOrNull(column));
    }

    public @Nullable Long numberOrNull(String column) {
        try {
            long value = results.getLong(indexOf(column));
            return value == 0 && results.wasNull() ? null : value;
        } catch (SQLException e) {
            throw StoreFault.of(engine, e);
        }
    }

    public int integer(String column) {
        return Math.toIntExact(number(column));
    }

    public boolean flag(String column) {
        return number(column) != 0;
    }

    public String text(String column) {
        return present(column, textOrNull(column));
    }

    public @Nullable String textOrNull(String column) {
        try {
            String text = results.getString(indexOf(column));
            characters += text == null ? 0 : text.length();
            return text;
        } catch (SQLException e) {
            throw StoreFault.of(engine, e);
        }
    }

    /** Of a column that holds it as text. */
    public @Nullable BigDecimal decimalOrNull(String column) {
        String text = textOrNull(column);
        return text == null ? null : new BigDecimal(text);
    }

    public byte[] bytes(String column) {
        try {
            return present(column, results.getBytes(indexOf(column)));
        } catch (SQLException e) {
            throw StoreFault.of(engine, e);
        }
    }

    public Hash hash(String column) {
        return Hash.of(bytes(column));
    }

    public Id id(String column) {
        return new Id(number(column));
    }

    public @Nullable Id idOrNull(String column) {
        Long value = numberOrNull(column);
        return value == null ? null : new Id(value);
    }

    public Instant time(String column) {
        return Times.ofMicros(number(column));
    }

    public @Nullable Instant timeOrNull(String column) {
        Long value = numberOrNull(column);
        return value == null ? null : Times.ofMicros(value);
    }

    public Name name(String column) {
        return new Name(text(column));
    }

    public @Nullable Name nameOrNull(String column) {
        String value = textOrNull(column);
        return value == null ? null : new Name(value);
    }

    public @Nullable Metadata metadataOrNull(String column) {
        String value = textOrNull(column);
        return value == null ? null : new Metadata(value);
    }

    public <E extends Enum<E>> E word(String column, Class<E> type) {
        return Enum.valueOf(type, text(column).toUpperCase(Locale.ROOT));
    }

    /** How much text has been read since the last call. */
    long takeCharacters() {
        long read = characters;
        characters = 0;
        return read;
    }

    private int indexOf(String column) {
        Integer index = columns.get(column);
        if (index == null) {
            throw new IllegalArgumentException("The query has no column " + column);
        }
        return index;
    }

    private static <T> T present(String column, @Nullable T value) {
        if (value == null) {
            throw new IllegalStateException("The column " + column + " is null");
        }
        return value;
    }
}
