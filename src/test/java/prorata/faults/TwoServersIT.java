package prorata.faults;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import prorata.support.Answer;
import prorata.support.Client;
import prorata.support.Jar;
import prorata.support.Shop;
import prorata.support.Together;

class TwoServersIT {
    private static final int ROUNDS = Integer.getInteger("faults.rounds", 1);
    private static final int ESCROWS_PER_ROUND = 20;

    @Test
    void twoServersRacingThroughAKillAndADatabaseRestartLoseNothingAndPostNothingTwice(@TempDir Path directory)
            throws IOException {
        try (RestartablePostgres database = new RestartablePostgres(directory.resolve("postgres"))) {
            Jar jar = new Jar(directory)
                    .with("PRORATA_DATABASE_URL", database.url())
                    .with("PRORATA_SETTLEMENT_INTERVAL", "100ms")
                    .with("PRORATA_RULE_COOLDOWN", "1s");
            try (Server first = new Server(jar);
                    Server second = new Server(jar)) {
                List<Server> servers = List.of(first, second);
                // Together, so that they race to migrate the empty database.
                Together.run(2, i -> servers.get(i).start());
                try (Load load = new Load(first, second)) {
                    for (int round = 0; round < ROUNDS; round++) {
                        disturb(database, load, servers.get(round % 2), servers.get(1 - round % 2));
                    }
                    requireBackgroundWorkDoneOnce(first.admin());
                    load.finishAndCheck();
                    System.out.println(load.acknowledged.count() + " writes were applied once; " + load.turnedAway
                            + " answers were 503");
                }
            }
        }
    }

    private static void disturb(RestartablePostgres database, Load load, Server victim, Server survivor)
            throws IOException {
        setTimers(victim.admin());
        load.killAfter(300, victim);
        load.awaitWrites(100);
        victim.start();
        load.awaitWrites(300);

        database.stop();
        List<Function<Client, Answer>> requests = List.of(
                api -> api.post("/transfers", Shop.transfer("world", "nobody", "1.00")),
                api -> api.get("/payees/artist"),
                api -> api.get("/health"));
        Together.run(2 * requests.size(), i -> requests.get(i / 2).apply((i % 2 == 0 ? victim : survivor).admin()))
                .forEach(Verdicts::requireUnavailable);
        database.start();

        for (Server server : List.of(victim, survivor)) {
            load.awaitThat("recovery", () -> server.admin().post("/settlements").status() == 200);
        }
        load.awaitWrites(300);
    }

    /** They come due over the next 15 seconds, while both servers look for them and the faults strike. */
    private static void setTimers(Client admin) {
        String shares = Shop.shares("artist", "100%");
        String rule = Shop.unique("timed");
        for (int version = 1; version <= 2; version++) {
            admin.post("/rules", "{'name':'" + rule + "','shares':" + shares + "}")
                    .expect(201);
        }
        for (int i = 0; i < ESCROWS_PER_ROUND; i++) {
            Instant expiry = Instant.now().plusMillis(5000 + 500L * i);
            admin.post(
                            "/escrows",
                            "{'asset':'USD','amount':'1','from':'world:deposits','to':'seller','expires_at':'" + expiry
                                    + "'}")
                    .expect(201);
        }
    }

    private static void requireBackgroundWorkDoneOnce(Client admin) {
        Patience.waitFor("every timer")
                .ignoreExceptionsInstanceOf(AssertionError.class)
                .until(() -> admin.all("/escrows?state=held").isEmpty()
                        && admin.all("/rules?state=approved").isEmpty());
        assertThat(admin.all("/entries?kind=escrow_return")).hasSize(ROUNDS * ESCROWS_PER_ROUND);
        assertThat(new Shop(admin).balance("world:deposits")).isEqualTo("0.00");
        List<String> events = admin.all("/events?limit=1000").stream()
                .map(event -> event.get("type").asString() + " "
                        + event.at("/data/id").asString())
                .toList();
        assertThat(events)
                .filteredOn(event -> event.startsWith("escrow.expired"))
                .hasSize(ROUNDS * ESCROWS_PER_ROUND);
        assertThat(events)
                .filteredOn(event -> event.startsWith("rule.superseded"))
                .hasSize(ROUNDS);
        assertThat(events).doesNotHaveDuplicates();
        assertThat(admin.get("/reconciliations").each("/data", "status"))
                .as("the daily run, which both servers began")
                .containsExactly("ok");
    }
}
