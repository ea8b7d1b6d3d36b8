package prorata.platform.store.sqlite;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import org.sqlite.ProgressHandler;
import org.sqlite.SQLiteConfig;

/** Work on a whole database file, each on a read-only connection of its own. An interrupt ends it early. */
public record SqliteFile(Path path) {
    private static final int STEPS_BETWEEN_INTERRUPT_CHECKS = 100_000;

    /** Writes one consistent view to a new file, while the writer goes on. */
    public void copyTo(Path target) throws SQLException {
        try (Connection connection = open();
                PreparedStatement vacuum = connection.prepareStatement("VACUUM INTO ?")) {
            vacuum.setString(1, target.toUri().toString());
            vacuum.executeUpdate();
        }
    }

    /** Reads every page, and checks every index against its table. */
    public ChainEnd verify() throws SQLException {
        try (Connection connection = open();
                Statement statement = connection.createStatement()) {
            try (ResultSet result = statement.executeQuery("PRAGMA integrity_check(1)")) {
                String verdict = result.next() ? result.getString(1) : "no answer";
                if (!verdict.equals("ok")) {
                    throw new SQLException("its integrity check says: " + verdict.replace('\n', ' '));
                }
            }
            try (ResultSet tables = statement.executeQuery(
                    "SELECT COUNT(*) FROM sqlite_schema WHERE name IN ('entries', 'flyway_schema_history')")) {
                if (!tables.next() || tables.getInt(1) != 2) {
                    throw new SQLException("it holds no Prorata ledger");
                }
            }
            return ChainEnd.of(connection);
        }
    }

    public Connection open() throws SQLException {
        SQLiteConfig config = new SQLiteConfig();
        config.setReadOnly(true);
        config.setBusyTimeout(SqliteEngine.BUSY_TIMEOUT_MILLIS);
        Connection connection = config.createConnection("jdbc:sqlite:" + path.toUri());
        ProgressHandler.setHandler(connection, STEPS_BETWEEN_INTERRUPT_CHECKS, new ProgressHandler() {
            @Override
            protected int progress() {
                return Thread.currentThread().isInterrupted() ? 1 : 0;
            }
        });
        return connection;
    }

    public Path wal() {
        return sibling("-wal");
    }

    /** The database first, then every file that SQLite would apply to a database of that name. */
    public List<Path> withCompanions() {
        return List.of(path, wal(), sibling("-shm"), sibling("-journal"));
    }

    private Path sibling(String suffix) {
        return path.resolveSibling(path.getFileName() + suffix);
    }
}
