package prorata.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import prorata.platform.store.ChainHead;
import prorata.platform.store.sqlite.SqliteFile;
import prorata.platform.value.Id;
import prorata.support.Client;
import prorata.support.Jar;
import prorata.support.Postgres;
import prorata.support.Shop;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Commands beside a live server, and after it. */
class SecondProcessIT {
    @TempDir
    Path directory;

    @Test
    void keysAreIssuedListedAndRevokedBesideALiveServer() {
        Jar jar = new Jar(directory);
        assertThat(jar.run("keys", "list").expect(1).err()).contains("There is no ledger");
        try (Jar.Running server = jar.start("serve")) {
            Client admin = server.admin();
            String secret = jar.run("keys", "create", "shop", "--scopes", "read,write", "--payee", "Crosby, Stills")
                    .expect(0)
                    .out()
                    .strip();
            Client shop = admin.withKey(secret);
            new Shop(shop).accountWith("1.00");

            String listed = jar.run("keys", "list", "--json").expect(0).out();
            JsonNode key = json(listed).at("/data/1");
            assertThat(key).isEqualTo(admin.get("/keys/2").json());
            assertThat(key.get("scopes").toString()).isEqualTo("[\"read\",\"write\",\"payee:Crosby, Stills\"]");
            assertThat(key.get("issued_by").asString()).isEqualTo("cli");
            assertThat(listed).doesNotContain(secret);

            jar.run("keys", "revoke", "2").expect(0);
            shop.get("/accounts").refused(401, "unauthenticated");
        }
        assertThat(jar.run("keys", "create", "shop", "--scopes", "wrte")
                        .expect(1)
                        .err())
                .contains("wrte", "write");
    }

    @Test
    void jsonKeepsItsNamesInAnyLocale() {
        Jar jar = new Jar(directory);
        try (Jar.Running server = jar.start("serve")) {
            server.admin().as("Björk", "read");
            assertThat(jar.with("LC_ALL", "C")
                            .run("keys", "list", "--json")
                            .expect(0)
                            .out())
                    .contains("Björk");
        }
    }

    @Test
    void everyCommandFindsTheLedgerWhereTheServicesDo() {
        Jar jar =
                new Jar(directory).withJavaOptions(List.of("-XX:TieredStopAtLevel=1", "-DPRORATA_DATA_DIR=elsewhere"));
        jar.run("keys", "create", "shop", "--scopes", "write").expect(0);

        String snapshot = jar.run("backup").expect(0).out().strip();
        assertThat(jar.run("restore", snapshot).expect(0).out()).contains("The old ledger is in");
        assertThat(directory.resolve("data")).doesNotExist();
    }

    @Test
    void aBackupIsTakenBesideTheServerAndRestoredAfterItIsKilled() throws SQLException {
        Jar jar = new Jar(directory).with("PRORATA_SNAPSHOT_INTERVAL", "0");
        String snapshot;
        String accounts;
        try (Jar.Running server = jar.start("serve")) {
            Shop shop = new Shop(server.admin());
            shop.payeeWith("12.00");
            accounts = shop.api().get("/accounts").expect(200).body();
            snapshot = jar.run("backup").expect(0).out().strip();
            assertThat(shop.api().get("/backups").each("/data", "file"))
                    .containsExactly(Path.of(snapshot).getFileName().toString());
            shop.payeeWith("30.00");
            assertThat(jar.run("restore", snapshot).expect(1).err()).contains("is in use");
        }
        assertThat(directory.resolve("data/ledger.db-wal")).isNotEmptyFile();
        // Read-only, so that closing it leaves the stale WAL where it is.
        try (Connection otherProgram = new SqliteFile(directory.resolve("data/ledger.db")).open()) {
            assertThat(ChainHead.ofJournal(otherProgram).id()).isEqualTo(new Id(4));
            assertThat(jar.run("restore", snapshot).expect(1).err()).contains("is in use");
        }

        JsonNode restored =
                json(jar.run("restore", snapshot, "--json").expect(0).out());
        assertThat(Path.of(restored.get("replaced").asString(), "ledger.db-wal"))
                .isNotEmptyFile();
        try (Jar.Running server = jar.start("serve")) {
            assertThat(server.admin().get("/accounts").body()).isEqualTo(accounts);
            assertThat(server.admin().get("/payouts/pause").at("/paused")).isEqualTo("true");
        }
    }

    @Test
    void afterAMoveOnlyPostgresIsServed() {
        Jar jar = new Jar(directory);
        String url = Postgres.newDatabase();
        jar.run("keys", "create", "shop", "--scopes", "write").expect(0);
        assertThat(json(jar.run("move-to-postgres", url, "--json").expect(0).out())
                        .get("rows")
                        .asInt())
                .isEqualTo(2);
        assertThat(jar.run("serve").expect(1).err())
                .contains("has moved to PostgreSQL")
                .hasLineCount(1);

        jar.with("PRORATA_DATABASE_URL", url);
        assertThat(jar.run("keys", "list").expect(0).out()).containsPattern("1 +shop .* write");
        assertThat(jar.run("backup").expect(1).err()).contains("pg_dump");
        assertThat(jar.run("restore", "any.db").expect(1).err()).contains("pg_restore");
    }

    private static JsonNode json(String text) {
        return JsonMapper.shared().readTree(text);
    }
}
