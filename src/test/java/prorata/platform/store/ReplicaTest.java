package prorata.platform.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.function.Function;
import org.junit.jupiter.api.Test;
import prorata.platform.store.postgres.PostgresEngine;
import prorata.support.Client;
import prorata.support.Postgres;
import prorata.support.Shop;
import prorata.support.TestLedger;

/** A second database stands in for a replica that has stopped catching up, so every answer shows where it came from. */
class ReplicaTest {
    @Test
    void listsComeFromTheReplicaAndEverythingThatDecidesFromThePrimary() {
        String replica = Postgres.newDatabase();
        try (PostgresEngine engine = new PostgresEngine(replica, null)) {
            engine.migrate();
        }
        try (TestLedger ledger = new TestLedger()
                .with("PRORATA_DATABASE_URL", Postgres.newDatabase())
                .with("PRORATA_REPLICA_URL", replica)
                .start()) {
            Client fresh = ledger.admin().as("shop", "write");
            String body = Shop.transfer("world", "till", "5.00");
            String id = fresh.post("/transfers", body, "once").expect(201).id();

            Store store = ledger.bean(Store.class);
            Function<View, Boolean> seesIt = view -> view.exists("SELECT 1 FROM entries");
            assertThat(store.read(seesIt)).isTrue();
            assertThat(store.browse(seesIt)).isFalse();

            assertThat(fresh.all("/transfers")).isEmpty();
            fresh.get("/transfers/" + id).expect(200);
            assertThat(new Shop(fresh).balance("till")).isEqualTo("5.00");
            assertThat(fresh.post("/transfers", body, "once").header("Idempotent-Replayed"))
                    .isEqualTo("true");
        }
    }
}
