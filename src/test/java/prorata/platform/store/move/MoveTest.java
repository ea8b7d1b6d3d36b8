package prorata.platform.store.move;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.sqlite.SQLiteConfig;
import prorata.books.SampleBooks;
import prorata.platform.store.postgres.PostgresEngine;
import prorata.platform.store.sqlite.DataFolder;
import prorata.platform.store.sqlite.SqliteEngine;
import prorata.support.Client;
import prorata.support.Postgres;
import prorata.support.Shop;
import prorata.support.TestLedger;
import tools.jackson.databind.JsonNode;

class MoveTest {
    private static final String SALE_KEY = "order-1";
    private static final List<String> LISTS = List.of(
            "/accounts",
            "/entries",
            "/payees",
            "/rules",
            "/distributions",
            "/payouts",
            "/escrows",
            "/credits",
            "/keys",
            "/audit",
            "/events",
            "/workflows");

    @TempDir
    static Path original;

    private static final Map<String, List<JsonNode>> BEFORE = new HashMap<>();
    private static String sale;
    private static String shopKey;
    private static String escrow;
    private static String payout;
    private static Instant stoppedAt;

    @TempDir
    Path directory;

    private final String url = Postgres.newDatabase();
    private DataFolder data;

    @BeforeAll
    static void keepALedgerWithWorkInFlight() {
        try (TestLedger ledger =
                new TestLedger().with("PRORATA_DATA_DIR", original.toString()).start()) {
            SampleBooks.fill(ledger);
            Client admin = ledger.admin();
            Shop shop = new Shop(admin);
            shopKey = admin.as("shop", "write").key();
            sale = "{'rule':'" + shop.rule("Björk 🎵", "1/3", "AC/DC", "2/3")
                    + "','asset':'USD','amount':'90000000000000.01','memo':'tab\\t \\\\N \\n','metadata':{'a':''}}";
            admin.post("/distributions", sale, SALE_KEY).expect(201);
            payout = admin.post(
                            "/payouts", "{'payee':'" + shop.payeeWith("9.00") + "','asset':'USD','method':'worker'}")
                    .expect(201)
                    .id();
            escrow = admin.post(
                            "/escrows",
                            "{'asset':'USD','amount':'2.00','from':'" + shop.accountWith("2.00")
                                    + "','to':'seller','expires_at':'"
                                    + ledger.clock.instant().plus(Duration.ofDays(1)) + "'}")
                    .expect(201)
                    .id();
            stoppedAt = ledger.clock.instant();
            LISTS.forEach(list -> BEFORE.put(list, admin.all(list)));
        }
    }

    @BeforeEach
    void startFromThatLedger() throws IOException {
        data = new DataFolder(directory);
        Files.copy(original.resolve("ledger.db"), data.ledger());
    }

    @Test
    void theLedgerGoesOnInPostgresWhereItLeftOff() {
        Move.Moved moved = move(url);

        assertThat(moved.tables())
                .contains(new Move.TableRows("entries", BEFORE.get("/entries").size()));
        assertThat(data.ledger()).hasSameBinaryContentAs(original.resolve("ledger.db"));
        try (TestLedger ledger =
                new TestLedger().with("PRORATA_DATABASE_URL", url).start()) {
            ledger.clock.set(stoppedAt);
            Client admin = ledger.admin();
            BEFORE.forEach((list, items) ->
                    assertThat(admin.all(list)).as(list).isNotEmpty().isEqualTo(items));
            assertThat(admin.withKey(shopKey)
                            .post("/distributions", sale, SALE_KEY)
                            .header("Idempotent-Replayed"))
                    .isEqualTo("true");
            assertThat(Stream.generate(() -> admin.post("/work/claim"))
                            .takeWhile(claim -> claim.status() == 200)
                            .map(claim -> claim.at("/payout/id")))
                    .contains(payout);
            ledger.pass(Duration.ofDays(2));
            assertThat(admin.get("/escrows/" + escrow).at("/state")).isEqualTo("expired");
            admin.post("/distributions", sale).expect(201);
            assertThat(admin.post("/reconciliations").expect(201).at("/status")).isEqualTo("ok");
        }
        assertThatThrownBy(this::openSource)
                .hasMessageContainingAll("has moved to " + moved.target(), "PRORATA_DATABASE_URL");
        assertThatThrownBy(() -> move(Postgres.newDatabase())).hasMessageContaining("has moved to");
    }

    @Test
    void aLiveSourceIsRefused() {
        try (SqliteEngine unused = openSource()) {
            assertThatThrownBy(() -> move(url)).hasMessageContaining("is in use");
        }
    }

    @Test
    void aTargetThatHoldsALedgerOrAnythingElseIsRefused() throws SQLException, IOException {
        execute(url, "CREATE TABLE orders (id INT)");
        assertThatThrownBy(() -> move(url)).hasMessageContainingAll("already holds data", "orders");

        execute(url, "DROP TABLE orders");
        move(url);
        Files.delete(data.movedMark());
        assertThatThrownBy(() -> move(url)).hasMessageContaining("already holds data");
        openSource().close();
    }

    @Test
    void aFailureHalfwayCopiesNothingAndCanBeTriedAgain() throws SQLException {
        // PostgreSQL cannot store a NUL. Tables go in order of name, so most are in by then.
        execute(
                sqlite(),
                "INSERT INTO webhooks (id, url, secret, state, last_event, created_at) VALUES (1, 'a' || char(0), '', 'active', 0, 0)");
        assertThatThrownBy(() -> move(url)).hasMessageContainingAll("webhooks", "No row was copied");
        openSource().close();

        execute(sqlite(), "DELETE FROM webhooks");
        assertThat(move(url).rows()).isPositive();
    }

    @Test
    void aValueThatArrivesChangedFailsTheComparison() throws SQLException {
        try (PostgresEngine target = new PostgresEngine(url, null)) {
            target.migrate();
        }
        execute(url, """
                CREATE FUNCTION skim() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN NEW.balance = NEW.balance - 1; RETURN NEW; END';
                CREATE TRIGGER skim BEFORE INSERT ON accounts FOR EACH ROW WHEN (NEW.id = 2) EXECUTE FUNCTION skim()""");
        assertThatThrownBy(() -> move(url)).hasMessageContainingAll("the table accounts", "rolled back");
        openSource().close();
    }

    @Test
    void aTableThatWouldBeLeftBehindStopsIt() throws SQLException {
        execute(sqlite(), "CREATE TABLE notes (text TEXT)");
        assertThatThrownBy(() -> move(url)).hasMessageContaining("'notes' is not Prorata's");
    }

    @Test
    void cutShortAfterItsCommitItIsFinishedByRunningItAgain() throws IOException {
        Move.Moved first = move(url);
        Files.move(data.movedMark(), data.movingMark());

        assertThatThrownBy(this::openSource).hasMessageContaining("was cut short");
        assertThatThrownBy(() -> move(Postgres.newDatabase())).hasMessageContaining("the same URL");
        assertThat(move(url)).isEqualTo(first);
        assertThat(data.movingMark()).doesNotExist();
    }

    @Test
    void cutShortBeforeItsCommitItCopiesAgain() throws IOException {
        try (PostgresEngine target = new PostgresEngine(url, null)) {
            Files.writeString(data.movingMark(), target.location());
        }
        List<JsonNode> entries = BEFORE.get("/entries");
        assertThat(move(url).head().id())
                .hasToString(entries.get(entries.size() - 1).get("id").asString());
    }

    @Test
    void aWrongUrlOrFolderIsNamedWithoutThePassword() {
        assertThatThrownBy(() -> move(url.replace("/ledger", "/absent") + "&password=hunter2"))
                .hasMessageContaining("does not exist")
                .hasMessageNotContaining("hunter2");
        assertThatThrownBy(() -> move("postgres://me:hunter2@localhost/ledger"))
                .hasMessageContaining("jdbc:postgresql://")
                .hasMessageNotContaining("hunter2");
        data = new DataFolder(directory.resolve("typo"));
        assertThatThrownBy(() -> move(url)).hasMessageContaining("There is no ledger");
    }

    private Move.Moved move(String target) {
        return Move.run(data, target, table -> {});
    }

    private SqliteEngine openSource() {
        SqliteEngine engine = new SqliteEngine(data.ledger(), SQLiteConfig.SynchronousMode.NORMAL);
        engine.migrate();
        return engine;
    }

    private String sqlite() {
        return "jdbc:sqlite:" + data.ledger();
    }

    private static void execute(String database, String sql) throws SQLException {
        try (Connection connection = DriverManager.getConnection(database);
                Statement statement = connection.createStatement()) {
            statement.execute(sql);
        }
    }
}
