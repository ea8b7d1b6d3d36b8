package prorata.platform.store.sqlite;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.sqlite.ProgressHandler;
import org.sqlite.SQLiteConfig;
import org.sqlite.SQLiteErrorCode;
import prorata.platform.store.ChainHead;

/** Work on a whole database file, each on a read-only connection of its own. An interrupt ends it early. */
public record SqliteFile(Path path) {
    /** Checking an index visits its pages in no order, and with the default 2 MB mostly reads them again. */
    private static final int CHECK_CACHE_KIB = 8 * 1024;

    private static final int INSTRUCTIONS_PER_STEP = 100_000;
    private static final Logger LOG = LoggerFactory.getLogger(SqliteFile.class);

    /** Writes one consistent view to a new file, while the writer goes on. */
    public void copyTo(Path target) throws IOException, SQLException {
        try (FileChannel copy = FileChannel.open(target, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
                Connection connection = open(() -> sync(copy));
                PreparedStatement vacuum = connection.prepareStatement("VACUUM INTO ?")) {
            vacuum.setString(1, target.toUri().toString());
            vacuum.executeUpdate();
        }
    }

    /** Reads every page, and checks every index against its table. */
    public ChainHead verify() throws SQLException {
        return verify(() -> {});
    }

    /** @param betweenSteps called every few milliseconds of work */
    public ChainHead verify(Runnable betweenSteps) throws SQLException {
        try (Connection connection = open(betweenSteps);
                Statement statement = connection.createStatement()) {
            statement.execute("PRAGMA cache_size = -" + CHECK_CACHE_KIB);
            try (ResultSet result = statement.executeQuery("PRAGMA integrity_check(1)")) {
                String verdict = result.next() ? result.getString(1) : "no answer";
                if (!verdict.equals("ok")) {
                    throw new SQLException(
                            "its integrity check says: " + verdict.replace('\n', ' '),
                            null,
                            SQLiteErrorCode.SQLITE_CORRUPT.code);
                }
            }
            try (ResultSet tables = statement.executeQuery(
                    "SELECT COUNT(*) FROM sqlite_schema WHERE name IN ('entries', 'flyway_schema_history')")) {
                if (!tables.next() || tables.getInt(1) != 2) {
                    throw new SQLException("it holds no Prorata ledger");
                }
            }
            return ChainHead.ofJournal(connection);
        }
    }

    public static boolean isCorruption(SQLException failure) {
        SQLiteErrorCode code = SQLiteErrorCode.getErrorCode(failure.getErrorCode() & 0xFF);
        return code == SQLiteErrorCode.SQLITE_CORRUPT || code == SQLiteErrorCode.SQLITE_NOTADB;
    }

    public Connection open() throws SQLException {
        return open(() -> {});
    }

    private Connection open(Runnable betweenSteps) throws SQLException {
        SQLiteConfig config = new SQLiteConfig();
        config.setReadOnly(true);
        config.setBusyTimeout(SqliteEngine.BUSY_TIMEOUT_MILLIS);
        Connection connection = config.createConnection("jdbc:sqlite:" + path.toUri());
        ProgressHandler.setHandler(connection, INSTRUCTIONS_PER_STEP, new ProgressHandler() {
            @Override
            protected int progress() {
                betweenSteps.run();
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

    /** Little by little: the ledger's commits wait for the same disk, and would stall behind one sync of the whole copy. */
    private static void sync(FileChannel copy) {
        try {
            copy.force(false);
        } catch (IOException e) {
            LOG.debug("Could not sync part of a copy; the sync at its end decides", e);
        }
    }
}
