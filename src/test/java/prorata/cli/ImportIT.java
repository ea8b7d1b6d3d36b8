package prorata.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import prorata.support.Client;
import prorata.support.Jar;
import prorata.support.Shop;
import prorata.support.TestLedger;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

class ImportIT {
    private static final int ROWS = 5000;

    @TempDir
    Path folder;

    @Test
    void theCommandFinishesWhatAKilledServerBegan() throws IOException {
        Jar jar = new Jar(folder);
        Files.writeString(
                folder.resolve("big.csv"),
                IntStream.range(0, ROWS)
                        .mapToObj(i -> i + ",Ada,1.00\n")
                        .collect(Collectors.joining("", "Id,Artist,Amount\n", "")));
        Files.writeString(folder.resolve("small.csv"), "Id;Artist;Amount\nx;Ada;2,50\n");
        Files.writeString(folder.resolve("bad.csv"), "Id,Artist,Amount\ny,Ada,much\nz,Ada,1\n");
        try (Jar.Running server = jar.start()) {
            Client api = server.admin();
            api.post("/rules", "{'name':'shop','shares':[{'role':'seller','share':'100%'}]}")
                    .expect(201);
            api.send(
                            "POST",
                            "/imports?rule=shop&asset=USD&amount=Amount&id=Id&feed=web&role.seller=Artist",
                            Files.readAllBytes(folder.resolve("big.csv")))
                    .expect(202);
            await().atMost(Duration.ofMinutes(1))
                    .pollInterval(Duration.ofMillis(10))
                    .until(() -> !api.get("/imports/1").at("/distributed").equals("0"));
        }

        Jar.Result result = jar.run(
                        "import",
                        "big.csv",
                        "bad.csv",
                        "missing.csv",
                        "small.csv",
                        "--rule",
                        "shop",
                        "--asset=USD",
                        "--amount",
                        "Amount",
                        "--id",
                        "Id",
                        "--feed",
                        "web",
                        "--role.seller",
                        "Artist",
                        "--date_order",
                        "dmy",
                        "--json")
                .expect(1);
        assertThat(result.err()).contains("bad.csv: Row 2, column 'Amount'", "missing.csv: There is no such file");
        JsonNode sums = JsonMapper.shared().readTree(result.out());
        assertThat(sums.path("pending").asInt(0))
                .as("the sound row of the rejected file")
                .isOne();
        assertThat(sums.get("already_imported").asInt()).isPositive();
        assertThat(sums.get("already_imported").asInt()
                        + sums.get("distributed").asInt())
                .isEqualTo(ROWS + 1);

        // The lock that the killed worker held has to run out first.
        try (TestLedger ledger = new TestLedger()
                .with("PRORATA_DATA_DIR", folder.resolve("data").toString())
                .with("PRORATA_DATABASE_URL", "")
                .start()) {
            ledger.clock.set(Instant.now());
            ledger.pass(Duration.ofMinutes(1));
            Client api = ledger.admin();
            assertThat(api.get("/imports/1").at("/state")).isEqualTo("completed");
            assertThat(new Shop(api).balance("Ada", "pending")).isEqualTo("5002.50");
        }
        assertThat(jar.run("import", "--help").expect(0).out()).contains("--refund-of");
    }
}
