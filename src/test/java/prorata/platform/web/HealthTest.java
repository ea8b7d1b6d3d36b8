package prorata.platform.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import prorata.support.Behaviour;
import prorata.support.Postgres;
import prorata.support.Shop;
import prorata.support.TestLedger;

@Behaviour
class HealthTest {
    private final TestLedger ledger = new TestLedger().start();

    @AfterEach
    void close() {
        ledger.close();
    }

    @Test
    void aReadThatMeetsCorruptionFailsItUntilARestart() throws IOException, SQLException {
        damageEvents("data_corrupted");
        ledger.admin().get("/events").refused(500, "internal_error");

        assertUnhealthy();
        ledger.admin().get("/keys").expect(200);
        assertUnhealthy();
        ledger.restart();
        ledger.admin().get("/health").expect(200);
    }

    @Test
    void soDoesAWrite() throws IOException, SQLException {
        damageEvents("index_corrupted");
        ledger.admin()
                .post("/transfers", Shop.transfer("world", "till", "1.00"))
                .refused(500, "internal_error");

        assertUnhealthy();
    }

    @Test
    void soDoesASnapshotThatCannotReadAPage() throws IOException, SQLException {
        assumeFalse(Postgres.isUnderTest());
        damageEvents("");
        ledger.admin().post("/backups").refused(503, "unavailable");

        assertUnhealthy();
    }

    @Test
    void soDoesASnapshotThatFindsAnIndexAtOddsWithItsTable() throws SQLException {
        assumeFalse(Postgres.isUnderTest());
        new Shop(ledger.admin()).accountWith("1.00");
        execute(
                "PRAGMA writable_schema = ON",
                "UPDATE sqlite_schema SET sql = replace(sql, '(kind,', '(asset,') WHERE name = 'entries_by_kind'");
        ledger.admin().post("/backups").refused(503, "unavailable");

        assertUnhealthy();
    }

    @Test
    void anotherFailureOfTheDatabaseDoesNot() throws SQLException {
        execute("ALTER TABLE events RENAME TO mislaid");
        ledger.admin().get("/events").refused(500, "internal_error");

        ledger.admin().get("/health").expect(200);
    }

    private void assertUnhealthy() {
        assertThat(ledger.admin().withKey(null).get("/health").refused(503, "unavailable"))
                .contains("corrupt", "restore");
    }

    /** On SQLite, overwrites the table's first page. PostgreSQL is made to raise the condition whenever it is read. */
    private void damageEvents(String condition) throws IOException, SQLException {
        ledger.stop();
        if (Postgres.isUnderTest()) {
            execute(
                    "CREATE FUNCTION damage() RETURNS boolean STABLE LANGUAGE plpgsql AS 'BEGIN RAISE " + condition
                            + "; END'",
                    "ALTER TABLE events RENAME TO whole_events",
                    "CREATE VIEW events AS SELECT * FROM whole_events WHERE damage()");
        } else {
            long offset;
            try (Connection connection = ledger.connect();
                    Statement statement = connection.createStatement();
                    ResultSet page = statement.executeQuery(
                            "SELECT (rootpage - 1) * page_size FROM sqlite_schema, pragma_page_size() WHERE name = 'events'")) {
                offset = page.getLong(1);
            }
            try (RandomAccessFile file = new RandomAccessFile(
                    ledger.dataDirectory().resolve("ledger.db").toFile(), "rw")) {
                file.seek(offset);
                file.write(new byte[100]);
            }
        }
        ledger.start().admin().get("/health").expect(200);
    }

    private void execute(String... statements) throws SQLException {
        try (Connection connection = ledger.connect();
                Statement statement = connection.createStatement()) {
            for (String sql : statements) {
                statement.execute(sql);
            }
        }
    }
}
