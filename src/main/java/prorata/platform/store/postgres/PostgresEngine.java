package prorata.platform.store.postgres;

import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLTransientException;
import java.sql.Statement;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.postgresql.Driver;
import org.postgresql.PGConnection;
import org.postgresql.PGProperty;
import org.postgresql.ds.PGSimpleDataSource;
import prorata.platform.settings.SetupException;
import prorata.platform.store.Engine;
import prorata.platform.store.Migrations;
import prorata.platform.store.ReadPool;
import prorata.platform.store.Session;
import prorata.platform.store.StoreFault;

/** A ledger in a PostgreSQL database. */
public final class PostgresEngine implements Engine {
    // The C collation sorts by code point, as SQLite does.
    private static final Migrations.Dialect DIALECT =
            new Migrations.Dialect("postgres", "BIGINT", "TEXT COLLATE \"C\"", "BYTEA", "", "");
    /** The lock orders the commits of all servers, and a gap in the turns shows that another has had it meanwhile. */
    public static final String TAKE_TURN =
            "SELECT nextval('write_turns') AS turn FROM pg_advisory_xact_lock('write_turns'::regclass::bigint)";

    private static final String LOCK_NOT_AVAILABLE = "55P03";
    /** They are data_corrupted and index_corrupted. */
    private static final List<String> CORRUPT_STATES = List.of("XX001", "XX002");
    /** Connection, rollback, resources, operator action and system errors, a standby, and our own idle timeout. */
    private static final List<String> PASSING_STATES = List.of("08", "40", "53", "57", "58", "25006", "25P03");

    private final PGSimpleDataSource primary;
    private final ReadPool readers;
    private final ReadPool laggingReaders;
    private long lastTurn;

    public PostgresEngine(String url, @Nullable String replicaUrl) {
        primary = source(url);
        PGSimpleDataSource replica = replicaUrl == null ? null : source(replicaUrl);
        readers = pool("ledger-readers", primary);
        laggingReaders = replica == null ? readers : pool("ledger-replica", replica);
    }

    @Override
    public void migrate() {
        try (Connection connection = primary.getConnection()) {
            if (!"UTF8".equals(connection.unwrap(PGConnection.class).getParameterStatus("server_encoding"))) {
                throw new SetupException("The database at " + location() + " must have the encoding UTF8.");
            }
        } catch (SQLException e) {
            throw new SetupException("Cannot connect to " + location() + ": " + e.getMessage(), e);
        }
        Migrations.run(primary, DIALECT);
    }

    @Override
    public Connection openWriter() throws SQLException {
        Connection connection = primary.getConnection();
        try (Statement statement = connection.createStatement()) {
            // The idle timeout frees the lock if this server freezes or drops off the network while holding it.
            statement.execute("SET lock_timeout = '5s'; SET idle_in_transaction_session_timeout = '15s';"
                    + " SET default_transaction_isolation = 'read committed'");
            // A plan to scan a table that is still small would be kept while a burst of writes makes it large. A scan
            // that cannot be avoided now looks so costly that PostgreSQL would stop to compile it, hence no JIT.
            statement.execute("SET enable_seqscan = off; SET jit = off");
        } catch (SQLException e) {
            connection.close();
            throw e;
        }
        return connection;
    }

    @Override
    public boolean beginWrite(Session session) {
        session.execute("BEGIN");
        long previous = lastTurn;
        try {
            lastTurn = session.number(TAKE_TURN, "turn");
        } catch (StoreFault e) {
            if (e.kind() == StoreFault.Kind.BUSY) {
                session.execute("ROLLBACK");
            }
            throw e;
        }
        return lastTurn == previous + 1;
    }

    @Override
    public void afterCommit(Session session) {}

    @Override
    public void beforeClose(Supplier<Session> session) {}

    @Override
    public ReadPool readers() {
        return readers;
    }

    @Override
    public ReadPool laggingReaders() {
        return laggingReaders;
    }

    @Override
    public boolean isEmbedded() {
        return false;
    }

    @Override
    public StoreFault.Kind classify(SQLException failure) {
        String state = String.valueOf(failure.getSQLState());
        if (state.equals(LOCK_NOT_AVAILABLE)) {
            return StoreFault.Kind.BUSY;
        }
        if (CORRUPT_STATES.contains(state)) {
            return StoreFault.Kind.DAMAGED;
        }
        boolean passing = failure instanceof SQLTransientException
                || PASSING_STATES.stream().anyMatch(state::startsWith);
        return passing ? StoreFault.Kind.UNAVAILABLE : StoreFault.Kind.BROKEN;
    }

    /** A dump gives the tables new numbers, a copy gives the database one, and a recovery or promotion begins a timeline. */
    @Override
    public Optional<String> identity() {
        try (Connection connection = primary.getConnection()) {
            return Optional.of(text(
                            connection,
                            "SELECT oid || ':' || 'entries'::regclass::oid FROM pg_database WHERE datname = current_database()")
                    + ":" + textIfOffered(connection, "SELECT system_identifier FROM pg_control_system()")
                    + ":" + textIfOffered(connection, "SELECT substr(pg_walfile_name(pg_current_wal_lsn()), 1, 8)"));
        } catch (SQLException e) {
            throw new SetupException("Cannot connect to " + location() + ": " + e.getMessage(), e);
        }
    }

    /** Some hosts withhold these functions. */
    private String textIfOffered(Connection connection, String sql) throws SQLException {
        try {
            return text(connection, sql);
        } catch (SQLException e) {
            if (classify(e) != StoreFault.Kind.BROKEN) {
                throw e;
            }
            return "";
        }
    }

    private static String text(Connection connection, String sql) throws SQLException {
        try (Statement statement = connection.createStatement();
                ResultSet row = statement.executeQuery(sql)) {
            return row.next() ? row.getString(1) : "";
        }
    }

    @Override
    public String location() {
        return "PostgreSQL " + String.join(",", primary.getServerNames()) + ":" + primary.getPortNumbers()[0] + "/"
                + primary.getDatabaseName();
    }

    @Override
    public void close() {
        readers.close();
        laggingReaders.close();
    }

    private ReadPool pool(String name, PGSimpleDataSource source) {
        return new ReadPool(this, name, source, "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY");
    }

    private static PGSimpleDataSource source(String url) {
        if (!url.startsWith("jdbc:postgresql:") || Driver.parseURL(url, null) == null) {
            // The URL is not repeated, since it may hold a password.
            throw new SetupException(
                    "A database URL must look like jdbc:postgresql://host:5432/name?user=...&password=...");
        }
        PGSimpleDataSource source = new PGSimpleDataSource();
        source.setUrl(url);
        source.setReWriteBatchedInserts(true);
        // It counts only where auto-commit is off. A default page still takes one round trip.
        source.setDefaultRowFetchSize(64);
        source.setTcpKeepAlive(true);
        if (!url.contains(PGProperty.SOCKET_TIMEOUT.getName())) {
            source.setSocketTimeout(60);
        }
        return source;
    }
}
