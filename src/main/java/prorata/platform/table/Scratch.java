package prorata.platform.table;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import prorata.refusal.Code;
import prorata.refusal.Refusal;

/**
 * Room on disk for what would not fit in the heap: the TEMP tables of a private SQLite connection, whichever engine
 * holds the ledger. The operating system removes them when it closes or the process dies. Threads may share it,
 * as long as each keeps to its own statements.
 */
public final class Scratch implements AutoCloseable {
    @FunctionalInterface
    public interface Mapper<T> {
        T map(ResultSet row) throws SQLException;
    }

    private static final int ZEROS = 64 << 10;

    private final Connection connection;
    private final Map<String, PreparedStatement> statements = new HashMap<>();
    private final List<Upload> unpacked = new ArrayList<>();
    private final List<FileChannel> mapped = new ArrayList<>();

    public Scratch() {
        try {
            connection = DriverManager.getConnection("jdbc:sqlite::memory:?jdbc.get_generated_keys=false");
            try (Statement setUp = connection.createStatement()) {
                setUp.executeUpdate(
                        "PRAGMA temp_store = FILE; PRAGMA temp.journal_mode = OFF; PRAGMA temp.cache_size = -16000");
            }
            connection.setAutoCommit(false);
        } catch (SQLException e) {
            throw unavailable(e);
        }
    }

    static Refusal unavailable(Exception cause) {
        return new Refusal(
                Code.UNAVAILABLE,
                "The file cannot be worked on in the temporary folder (" + cause.getMessage()
                        + "). Free some disk space there, and send it again.");
    }

    /** Says how many rows it changed. */
    public synchronized int run(String sql, @Nullable Object... arguments) {
        try {
            return prepare(sql, arguments).executeUpdate();
        } catch (SQLException e) {
            throw unavailable(e);
        }
    }

    public <T> void each(String sql, Mapper<T> mapper, Consumer<T> action, @Nullable Object... arguments) {
        Predicate<T> all = item -> {
            action.accept(item);
            return true;
        };
        eachWhile(sql, mapper, all, arguments);
    }

    /** Goes on for as long as the visitor returns true, and says whether it always did. */
    <T> boolean eachWhile(String sql, Mapper<T> mapper, Predicate<T> visitor, @Nullable Object... arguments) {
        try (ResultSet rows = prepare(sql, arguments).executeQuery()) {
            while (rows.next()) {
                if (!visitor.test(mapper.map(rows))) {
                    return false;
                }
            }
            return true;
        } catch (SQLException e) {
            throw unavailable(e);
        }
    }

    public synchronized <T> Optional<T> first(String sql, Mapper<T> mapper, @Nullable Object... arguments) {
        try (ResultSet rows = prepare(sql, arguments).executeQuery()) {
            return rows.next() ? Optional.of(mapper.map(rows)) : Optional.empty();
        } catch (SQLException e) {
            throw unavailable(e);
        }
    }

    /** Zeroed bytes outside the heap, which the operating system keeps in memory or on disk. They last as long as this is open. */
    public synchronized ByteBuffer map(int size) {
        FileChannel file = Upload.temporaryFile();
        mapped.add(file);
        // Written out first, so that a full disk is an error here and not a crash later.
        for (int done = 0; done < size; done += ZEROS) {
            Upload.append(file, ByteBuffer.allocate(Math.min(ZEROS, size - done)));
        }
        try {
            return file.map(FileChannel.MapMode.READ_WRITE, 0, size);
        } catch (IOException e) {
            throw unavailable(e);
        }
    }

    /** Keeps an unpacked copy for as long as this is open. */
    Upload keep(Upload copy) {
        unpacked.add(copy);
        return copy;
    }

    @Override
    public void close() {
        try {
            connection.close();
        } catch (SQLException e) {
            throw unavailable(e);
        } finally {
            unpacked.forEach(Upload::close);
            mapped.forEach(Scratch::release);
        }
    }

    /** A mapping lasts until it is collected, so the file is emptied to give its room back at once. */
    private static void release(FileChannel file) {
        try (file) {
            file.truncate(0);
        } catch (IOException e) {
            // Windows cannot shorten a mapped file. There the room comes back with the collection.
        }
    }

    private synchronized PreparedStatement prepare(String sql, @Nullable Object[] arguments) throws SQLException {
        PreparedStatement statement = statements.get(sql);
        if (statement == null) {
            statement = connection.prepareStatement(sql);
            statements.put(sql, statement);
        }
        for (int i = 0; i < arguments.length; i++) {
            statement.setObject(i + 1, arguments[i]);
        }
        return statement;
    }
}
