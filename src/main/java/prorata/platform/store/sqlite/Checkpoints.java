package prorata.platform.store.sqlite;

import java.io.File;
import java.nio.file.Path;
import java.time.Duration;
import prorata.platform.store.Session;
import prorata.platform.value.Pause;

/**
 * Keeps the WAL bounded. SQLite's own checkpoints never wait for readers, so while reads overlap without a gap the WAL
 * is never rewound. Past a limit, the writer therefore waits briefly for the readers of that moment to finish.
 */
final class Checkpoints {
    /** Ten times SQLite's default: a page that many commits have changed is then copied to the database only once. */
    static final int AUTOMATIC_AFTER_PAGES = 10_000;

    static final int WAL_LIMIT_BYTES = 64 << 20;
    /** Short of the limit, since it takes a few commits to tell short readers from a long one. */
    static final int WAL_KEPT_BYTES = WAL_LIMIT_BYTES - (8 << 20);

    static final int READER_WAIT_MILLIS = 500;

    static final Duration AFTER_WAITING_IN_VAIN = Duration.ofSeconds(5);
    private static final long UNKNOWN = Long.MAX_VALUE;

    private record Copied(long pages, boolean complete) {}

    private final File wal;
    private long notBefore = System.nanoTime();
    private long copiedAtLastLook = UNKNOWN;

    Checkpoints(Path wal) {
        this.wal = wal.toFile();
    }

    void afterCommit(Session session) {
        if (wal.length() <= WAL_KEPT_BYTES) {
            copiedAtLastLook = UNKNOWN;
        } else if (System.nanoTime() - notBefore >= 0) {
            long copied = passive(session).pages();
            // If copying has not got further, one long reader holds it up, such as a snapshot: waiting would not help.
            if (copied > copiedAtLastLook && !(copyAll(session) && waitForReaders(session, "RESTART"))) {
                notBefore = System.nanoTime() + AFTER_WAITING_IN_VAIN.toNanos();
            }
            copiedAtLastLook = copied;
        }
    }

    /** Moves the whole WAL into the database, unless a reader outlasts the wait. */
    void empty(Session session) {
        waitForReaders(session, "TRUNCATE");
    }

    /**
     * Asks again and again. A checkpoint that blocks waits for one reader's slot to fall free, which it never does while
     * new reads keep taking it; yet those see the newest commit and stand in nobody's way. Once all is copied, new reads
     * take no slot.
     */
    private static boolean copyAll(Session session) {
        long deadline =
                System.nanoTime() + Duration.ofMillis(READER_WAIT_MILLIS).toNanos();
        while (!passive(session).complete()) {
            if (System.nanoTime() - deadline > 0) {
                return false;
            }
            Pause.of(Duration.ofMillis(1));
        }
        return true;
    }

    /** Copies what it can without waiting. */
    private static Copied passive(Session session) {
        return session.first(
                "PRAGMA wal_checkpoint(PASSIVE)",
                row -> new Copied(
                        row.number("checkpointed"),
                        !row.flag("busy") && row.number("checkpointed") == row.number("log")));
    }

    private static boolean waitForReaders(Session session, String mode) {
        session.number("PRAGMA busy_timeout = " + READER_WAIT_MILLIS, "timeout");
        // A blocked checkpoint does not throw; it says so in its row.
        long busy = session.number("PRAGMA wal_checkpoint(" + mode + ")", "busy");
        session.number("PRAGMA busy_timeout = " + SqliteEngine.BUSY_TIMEOUT_MILLIS, "timeout");
        return busy == 0;
    }
}
