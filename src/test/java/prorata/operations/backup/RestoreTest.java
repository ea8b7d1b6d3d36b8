package prorata.operations.backup;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.sqlite.SQLiteConfig;
import prorata.cli.Application;
import prorata.platform.settings.SetupException;
import prorata.platform.store.sqlite.DataFolder;
import prorata.platform.store.sqlite.FileClaim;
import prorata.platform.store.sqlite.SqliteEngine;
import prorata.support.Client;
import prorata.support.MovableClock;
import prorata.support.Shop;
import prorata.support.TestLedger;

class RestoreTest {
    private static final MovableClock CLOCK = new MovableClock();

    /** Holds a snapshot, and the files that a crash left some writes later. */
    @TempDir
    static Path kept;

    private static String payee;
    private static String accountsAtSnapshot;
    private static String headAtSnapshot;

    @TempDir
    Path directory;

    private DataFolder data;
    private Restore restore;
    private Path snapshot;

    @BeforeAll
    static void takeASnapshotAndCrashLater() throws IOException {
        try (TestLedger ledger = new TestLedger().start()) {
            Shop shop = new Shop(ledger.admin());
            payee = shop.payeeWith("70.00");
            accountsAtSnapshot = ledger.admin().get("/accounts").expect(200).body();
            headAtSnapshot = shop.head();
            String file = ledger.admin().post("/backups").expect(201).at("/file");
            Files.copy(ledger.dataDirectory().resolve("snapshots").resolve(file), kept.resolve("snapshot.db"));
            ledger.admin()
                    .post("/payouts", "{'payee':'" + payee + "','asset':'USD'}")
                    .expect(201);
            IntStream.range(0, 20).forEach(i -> shop.accountWith("3.00"));
            copyLedger(ledger.dataDirectory(), kept);
        }
        assertThat(kept.resolve("ledger.db-wal")).isNotEmptyFile();
    }

    @BeforeEach
    void startFromTheCrash() throws IOException {
        copyLedger(kept, directory);
        data = new DataFolder(directory);
        snapshot = Files.copy(
                kept.resolve("snapshot.db"),
                Files.createDirectory(data.snapshots()).resolve("state-20260101T000000.000Z.db"));
        restore = new Restore(
                data, CLOCK, folder -> Application.services(CLOCK, Map.of("PRORATA_DATA_DIR", folder.toString())));
    }

    @Test
    void besideAStaleWalItGivesTheSnapshotsExactBalancesWithPayoutsPaused() {
        Restore.Restored restored = restore.run(snapshot.getFileName(), false);

        assertThat(Path.of(restored.replaced(), "ledger.db")).hasSameBinaryContentAs(kept.resolve("ledger.db"));
        assertThat(Path.of(restored.replaced(), "ledger.db-wal")).hasSameBinaryContentAs(kept.resolve("ledger.db-wal"));
        assertThat(snapshot).hasSameBinaryContentAs(kept.resolve("snapshot.db"));
        try (TestLedger ledger = serve()) {
            Client admin = ledger.admin();
            assertThat(admin.get("/accounts").body()).isEqualTo(accountsAtSnapshot);
            assertThat(new Shop(admin).head())
                    .isEqualTo(headAtSnapshot)
                    .contains(restored.head().hash().toString());
            assertThat(admin.get("/audit").each("/data", "action")).endsWith("ledger.restored", "payouts.paused");

            String payout = "{'payee':'" + payee + "','asset':'USD'}";
            assertThat(admin.post("/payouts", payout).refused(409, "payouts_paused"))
                    .contains("state-20260101");
            admin.post("/payouts/resume").expect(200);
            admin.post("/payouts", payout).expect(201);
        }
    }

    @Test
    void itIsRefusedWhileAServerHasTheFileButCanBeRehearsed() {
        try (TestLedger ledger = serve()) {
            assertThatThrownBy(() -> restore.run(snapshot, false)).hasMessageContaining("is in use");
            Restore.Restored rehearsed = restore.rehearse(snapshot, false);
            assertThat(headAtSnapshot).contains(rehearsed.head().hash().toString());
            assertThat(ledger.admin().get("/payouts/pause").at("/paused")).isEqualTo("false");
            assertThat(directory).isDirectoryNotContaining("glob:**/rehearsal-*");
        }
    }

    @Test
    void nothingOpensTheLedgerDuringARestore() throws IOException {
        try (FileClaim unused = FileClaim.exclusive(data.ledger())) {
            assertCannotOpen("is being restored");
        }
    }

    @Test
    void whatIsNotASoundSnapshotChangesNothing() throws IOException {
        byte[] whole = Files.readAllBytes(snapshot);
        assertRefused(Path.of("absent.db"), "There is no readable file");
        assertRefused(Files.write(directory.resolve("empty.db"), new byte[0]), "holds no Prorata ledger");
        assertRefused(Files.writeString(directory.resolve("sales.csv"), "a,b\n".repeat(500)), "not a database");
        assertRefused(
                Files.write(directory.resolve("short.db"), Arrays.copyOf(whole, whole.length / 2)),
                "cannot be restored");
        assertRefused(kept.resolve("ledger.db"), "a working ledger, not a snapshot");
        assertRefused(data.ledger(), "a working ledger, not a snapshot");
    }

    @Test
    void aSnapshotTooLargeForTheDiskIsRefusedBeforeItIsCopied() throws IOException {
        try (var sparse = new RandomAccessFile(snapshot.toFile(), "rw")) {
            sparse.setLength(Files.getFileStore(directory).getTotalSpace());
        }
        assertRefused(snapshot, "Extend the volume");
    }

    @Test
    void aSnapshotFromANewerReleaseChangesNothing() throws SQLException {
        alterSnapshot(
                "INSERT INTO flyway_schema_history (installed_rank, version, description, type, script, installed_by, execution_time, success)"
                        + " VALUES (999, '999', 'future', 'SQL', 'V999__future.sql', '', 0, 1)");
        assertRefused(snapshot, "A newer release");
    }

    @Test
    void booksThatDoNotReconcileAreRestoredOnlyOnRequest() throws SQLException {
        alterSnapshot("UPDATE accounts SET balance = balance + 1 WHERE name = 'world'");
        assertRefused(snapshot, "--accept-findings");
        assertThat(restore.run(snapshot, true).findings()).anyMatch(finding -> finding.contains("world"));
    }

    @Test
    void aDamagedOrMissingLedgerPointsAtRestoreAndIsNeverReplacedByAnEmptyOne() throws IOException {
        Files.delete(directory.resolve("ledger.db-wal"));
        Files.writeString(data.ledger(), "scribble".repeat(1000));
        assertCannotOpen("It is damaged: run restore");
        Files.delete(data.ledger());
        assertCannotOpen("is missing or empty, but it has snapshots");
        assertThat(data.ledger()).doesNotExist();
    }

    @Test
    void aRestoreThatWasCutShortIsRunAgain() throws IOException {
        Files.move(data.ledger(), Files.createDirectory(data.staging().path()).resolve("ledger.db"));
        assertCannotOpen("Run restore again");

        restore.run(snapshot, false);
        try (TestLedger ledger = serve()) {
            assertThat(ledger.admin().get("/accounts").body()).isEqualTo(accountsAtSnapshot);
        }
    }

    @Test
    void aLedgerThatWasMovedAsideIsNeverReplacedByAnEmptyOne() throws IOException {
        Files.delete(snapshot);
        Files.move(
                data.ledger(),
                Files.createDirectory(directory.resolve("replaced-20260101T000000.000Z"))
                        .resolve("ledger.db"));
        assertCannotOpen("has moved an earlier ledger aside");
        assertThat(data.ledger()).doesNotExist();
    }

    private void assertRefused(Path file, String reason) {
        assertThatThrownBy(() -> restore.run(file, false)).hasStackTraceContaining(reason);
        assertThat(data.ledger()).hasSameBinaryContentAs(kept.resolve("ledger.db"));
        assertThat(directory.resolve("ledger.db-wal")).hasSameBinaryContentAs(kept.resolve("ledger.db-wal"));
        assertThat(data.staging().path()).doesNotExist();
    }

    private void assertCannotOpen(String reason) {
        try (SqliteEngine engine = new SqliteEngine(data.ledger(), SQLiteConfig.SynchronousMode.NORMAL)) {
            assertThatThrownBy(engine::migrate)
                    .isInstanceOf(SetupException.class)
                    .hasMessageContaining(reason);
        }
    }

    private void alterSnapshot(String sql) throws SQLException {
        try (Connection connection = DriverManager.getConnection("jdbc:sqlite:" + snapshot);
                Statement statement = connection.createStatement()) {
            statement.execute(sql);
        }
    }

    private TestLedger serve() {
        return new TestLedger().with("PRORATA_DATA_DIR", directory.toString()).start();
    }

    private static void copyLedger(Path from, Path to) throws IOException {
        for (String name : List.of("ledger.db", "ledger.db-wal", "ledger.db-shm")) {
            Files.copy(from.resolve(name), to.resolve(name));
        }
    }

    @Test
    void aClockThatHasBeenSetBackGivesNoIdTwice() {
        long first = restore.run(snapshot, false).firstId().value();
        CLOCK.advance(Duration.ofDays(-30));

        assertThat(restore.run(snapshot, false).firstId().value()).isGreaterThan(first + 999_999_999);
    }
}
