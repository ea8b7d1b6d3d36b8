package prorata.platform.store.sqlite;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.sqlite.SQLiteConfig;
import prorata.platform.store.OperationClass;
import prorata.platform.store.Store;
import prorata.platform.store.StoreFault;
import prorata.platform.store.TestStore;
import prorata.platform.store.View;
import prorata.platform.value.Pause;
import prorata.support.Together;

@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class WalTest {
    private static final int ROW_BYTES = 1 << 20;

    @TempDir
    Path directory;

    /** Each read outlasts a commit if it can, so reads overlap without a gap and SQLite alone would never rewind. */
    @Test
    void theWalStaysBoundedUnderConstantReadsAndWritesAndIsEmptyAfterAStop() {
        AtomicLong commits = new AtomicLong();
        AtomicLong largest = new AtomicLong();
        int rows = 3 * Checkpoints.WAL_LIMIT_BYTES / ROW_BYTES;
        Map<Integer, Long> readingSince = new ConcurrentHashMap<>();
        AtomicBoolean done = new AtomicBoolean();
        try (SqliteEngine engine =
                new SqliteEngine(directory.resolve("ledger.db"), SQLiteConfig.SynchronousMode.NORMAL)) {
            engine.migrate();
            try (Store store = new Store(engine, Clock.systemUTC(), new SimpleMeterRegistry(), 50)) {
                store.change(OperationClass.BATCH, tx -> tx.update("CREATE TABLE filler (content BLOB)"));
                Together.run(4, thread -> {
                    while (thread > 0 && !done.get()) {
                        readingSince.put(thread, commits.get());
                        store.read(view -> linger(view, commits, thread + 1));
                    }
                    try {
                        while (thread == 0 && commits.get() < rows) {
                            // A reader that the scheduler holds up would be a long one, for which the WAL may grow.
                            while (readingSince.values().stream().anyMatch(since -> commits.get() - since > 4)) {
                                LockSupport.parkNanos(100_000);
                            }
                            writeFiller(store);
                            commits.incrementAndGet();
                            largest.accumulateAndGet(engine.walFile().toFile().length(), Math::max);
                        }
                    } finally {
                        done.set(true);
                    }
                    return thread;
                });
            }
            assertThat(largest.get()).isBetween((long) ROW_BYTES, Checkpoints.WAL_LIMIT_BYTES + 4L * ROW_BYTES);
            assertThat(engine.walFile().toFile().length()).isZero();
        }
    }

    @Test
    void theWalIsEmptyAfterAStopThatFollowsAFault() {
        try (TestStore db = new TestStore(directory)) {
            // With no reader open, closing the broken connection would empty the WAL by itself.
            assertThat(db.store.<Boolean>read(view -> view.exists("SELECT 1 FROM notes")))
                    .isFalse();
            assertThatThrownBy(() -> db.store.change(OperationClass.BATCH, TestStore::breakDown))
                    .isInstanceOf(StoreFault.class);
        }
        assertThat(directory.resolve("ledger.db-wal").toFile().length()).isZero();
    }

    /** If the machine stalls, the writer takes the readers for long ones and leaves them alone for a while. */
    private static void writeFiller(Store store) {
        long start = System.nanoTime();
        store.change(OperationClass.BATCH, tx -> tx.update("INSERT INTO filler VALUES (zeroblob(?))", ROW_BYTES));
        if (Duration.ofNanos(System.nanoTime() - start).toMillis() > Checkpoints.READER_WAIT_MILLIS / 2) {
            Pause.of(Checkpoints.AFTER_WAITING_IN_VAIN);
        }
    }

    private static boolean linger(View view, AtomicLong commits, int forCommits) {
        long until = commits.get() + forCommits;
        boolean any = view.exists("SELECT 1 FROM filler");
        for (int waits = 0; waits < 50 && commits.get() < until; waits++) {
            LockSupport.parkNanos(1_000_000);
        }
        return any;
    }
}
