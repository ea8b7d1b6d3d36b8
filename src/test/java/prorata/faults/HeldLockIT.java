package prorata.faults;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import prorata.platform.store.postgres.PostgresEngine;
import prorata.support.Client;
import prorata.support.Jar;
import prorata.support.Postgres;
import prorata.support.Shop;

class HeldLockIT {
    @Test
    void aLockHeldPastEveryRetryGives503AndWritesResumeWhenItIsReleased(@TempDir Path directory) throws SQLException {
        boolean postgres = Postgres.isUnderTest();
        String url = postgres ? Postgres.newDatabase() : "jdbc:sqlite:" + directory.resolve("data/ledger.db");
        try (Server server = new Server(new Jar(directory).with("PRORATA_DATABASE_URL", postgres ? url : "")).start();
                Connection other = DriverManager.getConnection(url);
                Statement statement = other.createStatement()) {
            Client admin = server.admin();
            Shop shop = new Shop(admin);
            String account = shop.accountWith("1.00");
            String transfer = Shop.transfer("world", account, "2.00");

            statement.execute(postgres ? "BEGIN; " + PostgresEngine.TAKE_TURN : "BEGIN IMMEDIATE");
            Verdicts.requireUnavailable(admin.post("/transfers", transfer, "patient"));
            assertThat(shop.balance(account)).isEqualTo("1.00");
            statement.execute("ROLLBACK");

            assertThat(admin.post("/transfers", transfer, "patient").expect(201).header("Idempotent-Replayed"))
                    .isNull();
            assertThat(shop.balance(account)).isEqualTo("3.00");
            Verdicts.requireReconciled(admin);
        }
    }
}
