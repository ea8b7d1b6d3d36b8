package prorata.operations.backup;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.springframework.util.FileSystemUtils;
import prorata.ledger.journal.Journal;
import prorata.platform.store.Store;
import prorata.platform.store.sqlite.DataFolder;
import prorata.platform.store.sqlite.SqliteFile;
import prorata.support.Answer;
import prorata.support.Client;
import prorata.support.Shop;
import prorata.support.TestLedger;
import prorata.support.Together;

class BackupTest {
    @RegisterExtension
    static final TestLedger LEDGER = new TestLedger().with("PRORATA_DATABASE_URL", "");

    private final Client admin = LEDGER.admin();
    private final Shop shop = new Shop(admin);
    private final DataFolder data = new DataFolder(LEDGER.dataDirectory());

    @BeforeEach
    void startWithNoSnapshots() throws IOException {
        FileSystemUtils.deleteRecursively(data.snapshots());
    }

    @Test
    void aSnapshotHoldsEveryAcknowledgedWriteInOneFile() throws SQLException {
        shop.accountWith("12.34");
        Answer backup = admin.post("/backups").expect(201);

        Path file = data.snapshots().resolve(backup.at("/file"));
        assertThat(shop.head()).contains(new SqliteFile(file).verify().hash().toString());
        assertThat(file).hasSize(Long.parseLong(backup.at("/bytes")));
        assertThat(data.snapshots().toFile().list()).containsExactly(backup.at("/file"));
        assertThat(backup.at("/file")).matches("state-\\d{8}T\\d{6}\\.\\d{3}Z\\.db");
        assertThat(admin.get("/backups/" + backup.id()).body()).isEqualTo(backup.body());
        admin.get("/backups/1").refused(404, "not_found");
    }

    @Test
    void snapshotsTakenUnderLoadAreEachOneConsistentView() {
        AtomicBoolean done = new AtomicBoolean();
        Together.run(3, thread -> {
            if (thread == 0) {
                try {
                    IntStream.range(0, 5).forEach(i -> admin.post("/backups").expect(201));
                } finally {
                    done.set(true);
                }
            }
            while (!done.get()) {
                shop.accountWith("1.00");
            }
            return thread;
        });
        assertThat(admin.get("/backups").each("/data", "file")).hasSize(5).allSatisfy(name -> {
            try (Connection snapshot = new SqliteFile(data.snapshots().resolve(name)).open();
                    Statement statement = snapshot.createStatement();
                    ResultSet wrong = statement.executeQuery(
                            "SELECT 1 FROM accounts a WHERE balance <> (SELECT SUM(amount) FROM postings WHERE account_id = a.id)")) {
                assertThat(wrong.next()).isFalse();
            }
        });
    }

    @Test
    void oneKeyTakesOneSnapshotHoweverOftenItIsSent() {
        List<Answer> answers =
                Together.run(4, i -> admin.post("/backups", "", "nightly").expect(201));
        assertThat(answers)
                .filteredOn(answer -> answer.header("Idempotent-Replayed") == null)
                .hasSize(1);
        assertThat(admin.get("/backups").each("/data", "id"))
                .containsExactly(answers.get(0).id());
    }

    @Test
    void onlyAnAdminTakesOneAndAnyReaderListsThem() {
        Client writer = admin.as("shop", "write");
        writer.post("/backups").refused(403, "forbidden");
        List<String> ids =
                Stream.generate(() -> admin.post("/backups").id()).limit(3).toList();
        assertThat(writer.all("/backups?limit=2"))
                .extracting(item -> item.get("id").asString())
                .isEqualTo(ids);
        assertThat(writer.all("/backups?limit=2&order=desc"))
                .extracting(item -> item.get("id").asString())
                .containsExactly(ids.get(2), ids.get(1), ids.get(0));
    }

    @Test
    void the169thPushesOutTheOldestAndLeavesOtherFilesAlone() throws IOException {
        List<Path> old = pretendSnapshots(168, 1);
        Path own = Files.writeString(data.snapshots().resolve("state-before-the-audit.db"), "mine");
        Path leftOver = Files.writeString(data.snapshots().resolve(".partial"), "cut short by a crash");

        assertThat(admin.post("/backups").expect(201).json().has("warning")).isFalse();
        assertThat(admin.all("/backups")).hasSize(168);
        assertThat(old.get(0)).doesNotExist();
        assertThat(own).exists();
        assertThat(leftOver).doesNotExist();
    }

    @Test
    void aSmallDiskThinsThemAndSaysSo() throws Exception {
        pretendSnapshots(20, 10 << 20);
        Backup backup = takerOnDiskOf(210 << 20).take();
        assertThat(backup.warning()).contains("10 gave way, and 11 are kept", "Extend the volume");
        assertThat(admin.all("/backups")).hasSize(11);
    }

    @Test
    void aDiskWithNoRoomEvenAfterThinningLosesNoSnapshot() throws IOException {
        List<Path> old = pretendSnapshots(3, 10 << 20);
        assertThatThrownBy(() -> takerOnDiskOf(40 << 20).take()).hasMessageContaining("there are 10 MiB");
        assertThat(old).allMatch(Files::exists);
    }

    @Test
    void aDamagedLedgerPublishesNothingAndKeepsTheGoodSnapshots() throws SQLException {
        shop.accountWith("1.00");
        String good = admin.post("/backups").expect(201).at("/file");
        redefineIndex("(kind,", "(asset,");
        try {
            assertThat(admin.post("/backups").refused(503, "unavailable"))
                    .contains("integrity check", "entries_by_kind");
            assertThat(data.snapshots().toFile().list()).containsExactly(good);
            assertThat(LEDGER.bean(Backups.class).lastFailure()).isPresent();
        } finally {
            redefineIndex("(asset,", "(kind,");
        }
        admin.post("/backups").expect(201);
        assertThat(LEDGER.bean(Backups.class).lastFailure()).isEmpty();
    }

    @Test
    void aLedgerWhoseBooksAreWrongIsStillBackedUp() throws SQLException {
        shop.accountWith("1.00");
        execute("UPDATE accounts SET balance = balance + 1");
        try {
            admin.post("/backups").expect(201);
        } finally {
            execute("UPDATE accounts SET balance = balance - 1");
        }
    }

    @Test
    void theScheduleGoesByTheNewestFileAndSoSurvivesARestart() {
        try (TestLedger hourly = new TestLedger()
                .with("PRORATA_DATABASE_URL", "")
                .with("PRORATA_SNAPSHOT_INTERVAL", "1h")
                .start()) {
            await().atMost(Duration.ofMinutes(1))
                    .until(() -> hourly.bean(Backups.class).latest().isPresent());
            hourly.clock.advance(Duration.ofMinutes(59));
            hourly.restart();
            Backups backups = hourly.bean(Backups.class);
            BackupSchedule schedule = hourly.bean(BackupSchedule.class);
            schedule.takeIfDue();
            assertThat(backups.all()).hasSize(1);

            hourly.clock.advance(Duration.ofMinutes(1));
            schedule.takeIfDue();
            assertThat(backups.all()).hasSize(2);

            hourly.clock.advance(Duration.ofDays(-1));
            schedule.takeIfDue();
            schedule.takeIfDue();
            assertThat(backups.all())
                    .as("files from the future do not stop the schedule")
                    .hasSize(3);
        }
    }

    /** The index then no longer matches its table, as after a lost write. */
    private static void redefineIndex(String from, String to) throws SQLException {
        execute(
                "PRAGMA writable_schema = ON",
                "UPDATE sqlite_schema SET sql = replace(sql, '" + from + "', '" + to
                        + "') WHERE name = 'entries_by_kind'");
    }

    private static void execute(String... statements) throws SQLException {
        try (Connection other = LEDGER.connect();
                Statement statement = other.createStatement()) {
            for (String sql : statements) {
                statement.execute(sql);
            }
        }
    }

    /** Sparse files, an hour apart, oldest first. */
    private List<Path> pretendSnapshots(int count, long bytes) throws IOException {
        SnapshotFolder folder = new SnapshotFolder(Files.createDirectories(data.snapshots()));
        List<Path> files = new ArrayList<>();
        for (int age = count; age > 0; age--) {
            Path file = folder.freeName(LEDGER.clock.instant().minus(Duration.ofHours(age)));
            try (var sparse = new RandomAccessFile(file.toFile(), "rw")) {
                sparse.setLength(bytes);
            }
            files.add(file);
        }
        return files;
    }

    private SnapshotTaker takerOnDiskOf(long bytes) {
        return new SnapshotTaker(
                LEDGER.bean(Store.class),
                LEDGER.bean(Journal.class),
                LEDGER.clock,
                data,
                () -> bytes
                        - LEDGER.bean(Backups.class).all().stream()
                                .mapToLong(Backup::bytes)
                                .sum());
    }
}
