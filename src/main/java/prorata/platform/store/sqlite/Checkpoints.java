package prorata.platform.store.sqlite;

import java.io.File;
import java.nio.file.Path;
import java.time.Duration;
import prorata.platform.store.Session;

/**
 * Keeps the WAL bounded. SQLite's own checkpoints never wait for readers, so while reads overlap without a gap the WAL
 * is never rewound. Past a limit, the writer therefore waits briefly for the readers of that moment to finish.
 */
final class Checkpoints {
    static final int WAL_LIMIT_BYTES = 64 << 20;
    private static final int READER_WAIT_MILLIS = 500;
    private static final Duration RETRY_AFTER = Duration.ofSeconds(5);

    private final File wal;
    private long notBefore = System.nanoTime();

    Checkpoints(Path wal) {
        this.wal = wal.toFile();
    }

    void afterCommit(Session session) {
        if (wal.length() > WAL_LIMIT_BYTES && System.nanoTime() - notBefore >= 0 && !empty(session)) {
            // A long reader, such as a snapshot being taken: do not stall every commit for it.
            notBefore = System.nanoTime() + RETRY_AFTER.toNanos();
        }
    }

    /** Moves the whole WAL into the database, unless a reader outlasts the wait. */
    boolean empty(Session session) {
        session.number("PRAGMA busy_timeout = " + READER_WAIT_MILLIS, "timeout");
        // A blocked checkpoint does not throw; it says so in its row.
        long busy = session.number("PRAGMA wal_checkpoint(TRUNCATE)", "busy");
        session.number("PRAGMA busy_timeout = " + SqliteEngine.BUSY_TIMEOUT_MILLIS, "timeout");
        return busy == 0;
    }
}
