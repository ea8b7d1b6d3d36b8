package prorata.platform.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import prorata.platform.settings.SetupException;

class SqliteLockingTest {
    private TestStore db;

    @BeforeEach
    void open(@TempDir Path directory) {
        db = new TestStore(directory);
    }

    @AfterEach
    void close() {
        db.close();
    }

    @Test
    void theWriteLockIsTakenAtBeginAndReadersDoNotWaitForIt() throws SQLException {
        db.store.write(OperationClass.MONEY, tx -> TestStore.note(tx, "committed"));
        try (Connection second = db.engine.openWriter();
                Statement sql = second.createStatement()) {
            sql.execute("PRAGMA busy_timeout = 0");
            CountDownLatch release = db.blockWriter();

            assertThatThrownBy(() -> sql.execute("BEGIN IMMEDIATE")).hasMessageContaining("SQLITE_BUSY");
            assertThat(db.notes()).containsExactly("1 committed");

            release.countDown();
            await().atMost(Duration.ofMinutes(1)).ignoreExceptions().until(() -> !sql.execute("BEGIN IMMEDIATE"));
        }
    }

    @Test
    void theWriterAndEveryPooledConnectionHaveTheirPragmas() {
        List<String> pragmas = new ArrayList<>();
        readWithin(ReadPool.MAX_CONNECTIONS, pragmas);
        pragmas.add(db.store.write(OperationClass.MONEY, SqliteLockingTest::pragmasOf));
        assertThat(pragmas).hasSize(51).containsOnly("wal 5000 1 2");
    }

    /** Each read stays open around the next, so that each has a connection of its own. */
    private boolean readWithin(int reads, List<String> pragmas) {
        return reads == 0 || db.store.read(view -> pragmas.add(pragmasOf(view)) && readWithin(reads - 1, pragmas));
    }

    private static String pragmasOf(View view) {
        return view.one("""
                SELECT journal_mode || ' ' || timeout || ' ' || foreign_keys || ' ' || synchronous AS pragmas
                FROM pragma_journal_mode(), pragma_busy_timeout(), pragma_foreign_keys(), pragma_synchronous()""", row -> row.text("pragmas")).orElseThrow();
    }

    @Test
    void busyIsTriedFourTimesWithGrowingJitteredPauses() {
        AtomicInteger attempts = new AtomicInteger();
        AtomicInteger retries = new AtomicInteger();
        assertThatThrownBy(() -> new BusyRetry(retries::incrementAndGet).run(() -> {
                    attempts.incrementAndGet();
                    throw new StoreFault(StoreFault.Kind.BUSY, "busy", null);
                }))
                .hasMessage("busy");

        assertThat(List.of(attempts.get(), retries.get())).containsExactly(4, 3);
        assertThat(IntStream.range(0, 3).mapToObj(i -> BusyRetry.pause(i, 0.5).toMillis()))
                .containsExactly(50L, 100L, 200L);
        assertThat(List.of(
                        BusyRetry.pause(1, 0).toMillis(), BusyRetry.pause(1, 1).toMillis()))
                .containsExactly(75L, 125L);
    }

    @Test
    void aLedgerThatANewerReleaseWroteIsRefused() {
        db.store.write(OperationClass.MONEY, tx -> tx.update("""
                INSERT INTO flyway_schema_history (installed_rank, version, description, type, script, installed_by, execution_time, success)
                VALUES (999, '999', 'later', 'SQL', 'V999__later.sql', '', 0, 1)"""));

        assertThatThrownBy(db.engine::migrate)
                .isInstanceOf(SetupException.class)
                .hasMessageContaining("newer release");
    }
}
