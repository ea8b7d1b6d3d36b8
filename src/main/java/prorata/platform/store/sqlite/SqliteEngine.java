package prorata.platform.store.sqlite;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.SQLTransientException;
import java.util.Optional;
import java.util.function.Supplier;
import org.flywaydb.core.api.FlywayException;
import org.jspecify.annotations.Nullable;
import org.springframework.core.NestedExceptionUtils;
import org.sqlite.SQLiteConfig;
import org.sqlite.SQLiteDataSource;
import org.sqlite.SQLiteErrorCode;
import org.sqlite.SQLiteOpenMode;
import prorata.platform.settings.SetupException;
import prorata.platform.store.Engine;
import prorata.platform.store.Migrations;
import prorata.platform.store.ReadPool;
import prorata.platform.store.Session;
import prorata.platform.store.StoreFault;

/** A ledger in one SQLite file. */
public final class SqliteEngine implements Engine {
    public static final String FILE_NAME = "ledger.db";
    static final int BUSY_TIMEOUT_MILLIS = 5000;
    private static final int WRITER_CACHE_KIB = 32 * 1024;
    private static final int READER_CACHE_KIB = 512;
    private static final Migrations.Dialect DIALECT =
            new Migrations.Dialect("sqlite", "INTEGER", "TEXT", "BLOB", "STRICT", "STRICT, WITHOUT ROWID");

    private final Path file;
    private final SQLiteConfig.SynchronousMode synchronous;
    private final Checkpoints checkpoints;
    private @Nullable ReadPool readers;
    private @Nullable FileClaim claim;
    private long dataVersion;

    public SqliteEngine(Path file, SQLiteConfig.SynchronousMode synchronous) {
        this.file = file;
        this.synchronous = synchronous;
        this.checkpoints = new Checkpoints(walFile());
    }

    public Path file() {
        return file;
    }

    public Path walFile() {
        return new SqliteFile(file).wal();
    }

    /** Also claims the file until {@link #close}, and refuses one that has moved away or gone missing. */
    @Override
    public synchronized void migrate() {
        DataFolder folder = new DataFolder(requireNonNull(file.toAbsolutePath().getParent()));
        try {
            if (claim == null) {
                claim = FileClaim.shared(file);
            }
            folder.requireNotMoved();
            folder.requireNotLost();
            upgrade();
        } catch (IOException e) {
            close();
            throw folder.unwritable(e);
        } catch (RuntimeException e) {
            close();
            throw e;
        }
    }

    /** Only brings the schema up to date: for a caller that holds its own {@link FileClaim}. */
    public void upgrade() throws IOException {
        // Flyway takes no lock on SQLite. The monitor covers this process, and the file lock all others.
        synchronized (SqliteEngine.class) {
            Path lock = file.resolveSibling(file.getFileName() + ".migration-lock");
            try (FileChannel channel = FileChannel.open(lock, StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
                channel.lock();
                Migrations.run(source(writable()), DIALECT);
            } catch (FlywayException e) {
                if (NestedExceptionUtils.getRootCause(e) instanceof SQLException cause) {
                    throw cannotOpen(cause);
                }
                throw e;
            }
        }
    }

    private SetupException cannotOpen(SQLException cause) {
        String remedy = switch (SQLiteErrorCode.getErrorCode(cause.getErrorCode() & 0xFF)) {
            case SQLITE_CORRUPT, SQLITE_NOTADB -> "It is damaged: run restore with the newest snapshot.";
            case SQLITE_BUSY, SQLITE_LOCKED -> "Another program holds its lock: stop that, and try again.";
            default -> "Check that this user may write it, and that the disk has room.";
        };
        return new SetupException("Cannot open " + file + ": " + cause.getMessage() + ". " + remedy, cause);
    }

    @Override
    public Connection openWriter() throws SQLException {
        return source(writable()).getConnection();
    }

    @Override
    public boolean beginWrite(Session session) {
        session.execute("BEGIN IMMEDIATE");
        long previous = dataVersion;
        // It changes exactly when another connection has committed.
        dataVersion = session.number("PRAGMA data_version", "data_version");
        return dataVersion == previous;
    }

    @Override
    public void afterCommit(Session session) {
        checkpoints.afterCommit(session);
    }

    @Override
    public void beforeClose(Supplier<Session> session) {
        checkpoints.empty(session.get());
    }

    @Override
    public synchronized ReadPool readers() {
        if (readers == null) {
            SQLiteConfig config = common(READER_CACHE_KIB);
            config.setReadOnly(true);
            readers = new ReadPool(this, "ledger-readers", source(config), "BEGIN DEFERRED");
        }
        return readers;
    }

    @Override
    public ReadPool laggingReaders() {
        return readers();
    }

    @Override
    public boolean isEmbedded() {
        return true;
    }

    @Override
    public StoreFault.Kind classify(SQLException failure) {
        if (failure instanceof SQLTransientException) {
            return StoreFault.Kind.UNAVAILABLE;
        }
        return switch (SQLiteErrorCode.getErrorCode(failure.getErrorCode() & 0xFF)) {
            case SQLITE_BUSY, SQLITE_LOCKED, SQLITE_PROTOCOL -> StoreFault.Kind.BUSY;
            case SQLITE_FULL, SQLITE_IOERR, SQLITE_CANTOPEN, SQLITE_NOMEM, SQLITE_READONLY ->
                StoreFault.Kind.UNAVAILABLE;
            default -> SqliteFile.isCorruption(failure) ? StoreFault.Kind.DAMAGED : StoreFault.Kind.BROKEN;
        };
    }

    @Override
    public Optional<String> identity() {
        return Optional.empty();
    }

    @Override
    public String location() {
        return file.toString();
    }

    @Override
    public synchronized void close() {
        if (readers != null) {
            readers.close();
        }
        if (claim != null) {
            claim.close();
        }
    }

    private SQLiteConfig writable() {
        SQLiteConfig config = common(WRITER_CACHE_KIB);
        config.setWalAutocheckpoint(Checkpoints.AUTOMATIC_AFTER_PAGES);
        config.setJournalSizeLimit(Checkpoints.WAL_KEPT_BYTES);
        return config;
    }

    private SQLiteConfig common(int cacheKib) {
        SQLiteConfig config = new SQLiteConfig();
        config.setJournalMode(SQLiteConfig.JournalMode.WAL);
        config.setSynchronous(synchronous);
        config.setBusyTimeout(BUSY_TIMEOUT_MILLIS);
        config.enforceForeignKeys(true);
        config.setGetGeneratedKeys(false);
        // The driver already lets one thread at a time into a connection.
        config.setOpenMode(SQLiteOpenMode.NOMUTEX);
        config.setCacheSize(-cacheKib);
        return config;
    }

    private SQLiteDataSource source(SQLiteConfig config) {
        SQLiteDataSource source = new SQLiteDataSource(config);
        // As a URI, so that a '?' or '#' in a folder's name is not read as the start of options.
        source.setUrl("jdbc:sqlite:" + file.toUri());
        return source;
    }
}
