package prorata.platform.store;

import com.zaxxer.hikari.HikariConfig;
import com.zaxxer.hikari.HikariDataSource;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import javax.sql.DataSource;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Read-only connections, each of which keeps its prepared statements from one read to the next. */
public final class ReadPool implements AutoCloseable {
    public static final int MAX_CONNECTIONS = 50;

    private static final int STATEMENTS_KEPT = 32;
    private static final Logger LOG = LoggerFactory.getLogger(ReadPool.class);

    private final Engine engine;
    private final String begin;

    private final HikariDataSource pool;
    private final Map<Connection, Session> sessions = new ConcurrentHashMap<>();

    /** @param begin the statement that opens one consistent view */
    public ReadPool(Engine engine, String name, DataSource source, String begin) {
        HikariConfig config = new HikariConfig();
        config.setPoolName(name);
        config.setDataSource(source);
        config.setReadOnly(true);
        config.setMaximumPoolSize(MAX_CONNECTIONS);
        config.setMinimumIdle(10);
        config.setIdleTimeout(Duration.ofMinutes(5).toMillis());
        config.setConnectionTimeout(Duration.ofSeconds(5).toMillis());
        config.setInitializationFailTimeout(-1);
        this.engine = engine;
        this.begin = begin;

        this.pool = new HikariDataSource(config);
    }

    <T> T inTransaction(Function<Session, T> read) {
        try (Connection lent = pool.getConnection()) {
            Session session = sessionOf(lent);
            // Rows can be weighed only if they come a few at a time, which PostgreSQL's driver allows only without
            // auto-commit.
            boolean streams = !engine.isEmbedded() && ReadBudget.current() != null;
            try {
                session.execute(begin);
                if (streams) {
                    session.setAutoCommit(false);
                }
                return read.apply(session);
            } finally {
                rollBack(session, lent, streams);
            }
        } catch (SQLException e) {
            throw e.getCause() instanceof InterruptedException
                    ? StoreFault.unavailable("The server is stopping")
                    : StoreFault.of(engine, e);
        }
    }

    /** Works on the driver's own connection, since the pool closes every statement that was made through its wrapper. */
    private Session sessionOf(Connection lent) throws SQLException {
        Connection connection = lent.unwrap(Connection.class);
        Session session = sessions.get(connection);
        if (session == null) {
            sessions.values().removeIf(Session::isClosed);
            session = new Session(engine, connection, STATEMENTS_KEPT);
            sessions.put(connection, session);
        }
        return session;
    }

    /** If even this fails the connection is dead, and the read's own outcome stands. */
    private void rollBack(Session session, Connection lent, boolean streams) {
        try {
            session.execute("ROLLBACK");
            if (streams) {
                session.setAutoCommit(true);
            }
        } catch (StoreFault e) {
            LOG.debug("Could not end a read", e);
            pool.evictConnection(lent);
        }
    }

    @Override
    public void close() {
        pool.close();
    }
}
