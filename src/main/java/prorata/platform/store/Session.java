package prorata.platform.store;

import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Types;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.jdbc.support.JdbcUtils;
import prorata.platform.value.Hash;
import prorata.platform.value.Id;
import prorata.platform.value.Metadata;
import prorata.platform.value.Name;
import prorata.platform.value.Times;
import prorata.platform.value.Words;

/** One connection and its prepared statements, used by one thread. It turns every SQLException into a fault. */
public final class Session {
    private static final Logger LOG = LoggerFactory.getLogger(Session.class);

    private final Engine engine;
    private final Connection connection;
    private final int statementsKept;
    private final Map<String, Prepared> idle = new LinkedHashMap<>();

    private static final class Prepared {
        final PreparedStatement statement;

        Map<String, Integer> columns = Map.of();
        int columnCount;

        Prepared(PreparedStatement statement) {
            this.statement = statement;
        }
    }

    private interface Use<T> {
        T apply(Prepared prepared) throws SQLException;
    }

    Session(Engine engine, Connection connection, int statementsKept) {
        this.engine = engine;
        this.statementsKept = statementsKept;
        this.connection = connection;
    }

    /** Runs a statement that returns no rows, and says how many it changed. */
    public int execute(String sql, @Nullable Object... arguments) {
        return with(sql, prepared -> {
            bind(prepared.statement, arguments);
            return prepared.statement.executeUpdate();
        });
    }

    /** Runs a query, and says how many rows it gave. */
    public int query(String sql, Consumer<Row> each, @Nullable Object... arguments) {
        return with(sql, prepared -> {
            bind(prepared.statement, arguments);
            int count = 0;
            try (ResultSet results = prepared.statement.executeQuery()) {
                // A newer release may add a column while this one runs, and so shift those after a "*".
                int columnCount = results.getMetaData().getColumnCount();
                if (prepared.columnCount != columnCount) {
                    prepared.columnCount = columnCount;
                    prepared.columns = Row.columnsOf(results);
                }
                Row row = new Row(engine, results, prepared.columns);
                for (; results.next(); count++) {
                    each.accept(row);
                }
            }
            return count;
        });
    }

    /** The one value that a query gives in the named column. */
    public long number(String sql, String column) {
        return first(sql, row -> row.number(column));
    }

    /** The one row that a query gives. */
    public <T> T first(String sql, Function<Row, T> mapper) {
        List<T> values = new ArrayList<>(1);
        query(sql, row -> values.add(mapper.apply(row)));
        return values.get(0);
    }

    void executeAll(String sql, List<@Nullable Object[]> rows) {
        with(sql, prepared -> {
            for (@Nullable Object[] arguments : rows) {
                bind(prepared.statement, arguments);
                prepared.statement.addBatch();
            }
            return prepared.statement.executeBatch();
        });
    }

    void setAutoCommit(boolean on) {
        try {
            connection.setAutoCommit(on);
        } catch (SQLException e) {
            throw StoreFault.of(engine, e);
        }
    }

    boolean isClosed() {
        try {
            return connection.isClosed();
        } catch (SQLException e) {
            return true;
        }
    }

    void close() {
        idle.values().forEach(prepared -> JdbcUtils.closeStatement(prepared.statement));
        idle.clear();
        JdbcUtils.closeConnection(connection);
    }

    /** A statement leaves the cache while in use, so a row's function may run the same query again. */
    private <T> T with(String sql, Use<T> use) {
        Prepared prepared = idle.remove(sql);
        try {
            if (prepared == null) {
                LOG.debug("{}", sql);
                prepared = new Prepared(connection.prepareStatement(sql));
            }
            T result = use.apply(prepared);
            prepared = idle.put(sql, prepared);
            if (prepared == null && idle.size() > statementsKept) {
                prepared = idle.remove(idle.keySet().iterator().next());
            }
            return result;
        } catch (SQLException e) {
            throw StoreFault.of(engine, e);
        } finally {
            if (prepared != null) {
                JdbcUtils.closeStatement(prepared.statement);
            }
        }
    }

    /** Every column is an integer, text or bytes, on both engines. */
    private static void bind(PreparedStatement statement, @Nullable Object[] arguments) throws SQLException {
        for (int i = 1; i <= arguments.length; i++) {
            Object value = arguments[i - 1];
            if (value == null) {
                statement.setNull(i, Types.NULL);
            } else if (value instanceof Long || value instanceof Integer) {
                statement.setLong(i, ((Number) value).longValue());
            } else if (value instanceof String || value instanceof Name || value instanceof Metadata) {
                statement.setString(i, value.toString());
            } else if (value instanceof BigDecimal decimal) {
                statement.setString(i, decimal.toPlainString());
            } else if (value instanceof Id id) {
                statement.setLong(i, id.value());
            } else if (value instanceof Instant time) {
                statement.setLong(i, Times.micros(time));
            } else if (value instanceof Hash hash) {
                statement.setBytes(i, hash.bytes());
            } else if (value instanceof Enum<?> constant) {
                statement.setString(i, Words.of(constant));
            } else if (value instanceof Boolean flag) {
                statement.setLong(i, flag ? 1 : 0);
            } else if (value instanceof byte[] bytes) {
                statement.setBytes(i, bytes);
            } else {
                throw new IllegalArgumentException(
                        "Cannot store a " + value.getClass().getName());
            }
        }
    }
}
