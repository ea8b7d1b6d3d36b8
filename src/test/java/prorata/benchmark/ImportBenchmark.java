package prorata.benchmark;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedWriter;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import prorata.support.Jar;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Times the import command on 50,000 and on 500,000 rows, each into a new ledger and in a 256 MB heap. */
class ImportBenchmark {
    private static final int SMALL = 50_000;
    private static final int LARGE = 500_000;

    @TempDir
    Path folder;

    private record Timing(double whole, double posting) {}

    @Test
    void tenTimesTheRows() throws IOException {
        Timing small = time(SMALL);
        Timing large = time(LARGE);
        Subject.say(
                "Ratio: %.1f for the whole command, %.1f for staging and posting alone",
                large.whole / small.whole, large.posting / small.posting);
    }

    private Timing time(int rows) throws IOException {
        Path directory = Files.createDirectory(folder.resolve("rows-" + rows));
        BigDecimal net = write(directory.resolve("sales.csv"), rows);
        Jar jar = new Jar(directory);
        try (Jar.Running server = jar.start()) {
            server.admin()
                    .post(
                            "/rules",
                            "{'name':'shop','shares':[{'role':'seller','share':'70%'},{'payee':'house','share':'25%'},{'payee':'fund','share':'5%'}]}")
                    .expect(201);
            server.stop();
        }
        long start = System.nanoTime();
        Jar.Result result = jar.withJavaOptions(List.of("-Xmx256m"))
                .run(
                        "import",
                        "sales.csv",
                        "--rule",
                        "shop",
                        "--asset",
                        "GBP",
                        "--amount",
                        "Quantity*Price",
                        "--date",
                        "Date",
                        "--reference",
                        "Order",
                        "--role.seller",
                        "Seller",
                        "--json")
                .expect(0);
        double seconds = (System.nanoTime() - start) / 1e9;
        JsonNode outcome = JsonMapper.shared().readTree(result.out());
        assertThat(outcome.at("/totals/GBP/net").asString()).isEqualTo(net.toPlainString());
        assertThat(outcome.get("distributed").asInt() + outcome.get("refunded").asInt())
                .isEqualTo(rows);
        double posting = Duration.between(
                                Instant.parse(outcome.get("created_at").asString()),
                                Instant.parse(outcome.get("finished_at").asString()))
                        .toMillis()
                / 1e3;
        Subject.say(
                "%,d rows: %.1f s (%,.0f rows a second), of which staging and posting %.1f s",
                rows, seconds, rows / seconds, posting);
        return new Timing(seconds, posting);
    }

    /** Orders of five rows with no ids, among 20 sellers; one row in 50 is a refund. Gives the net amount. */
    private static BigDecimal write(Path file, int rows) throws IOException {
        Random random = new Random(1);
        BigDecimal net = BigDecimal.ZERO;
        try (BufferedWriter out = Files.newBufferedWriter(file)) {
            out.write("Order,Item,Quantity,Date,Price,Seller\n");
            for (int i = 0; i < rows; i++) {
                int quantity = (1 + random.nextInt(12)) * (i % 50 == 49 ? -1 : 1);
                BigDecimal price = BigDecimal.valueOf(10 + random.nextInt(2000), 2);
                net = net.add(price.multiply(BigDecimal.valueOf(quantity)));
                out.write((1_000_000 + i / 5) + ",Item " + random.nextInt(4000) + "," + quantity + ","
                        + LocalDateTime.of(2024, 1, 1, 0, 0).plusMinutes(i / 5) + "," + price + ",seller-"
                        + random.nextInt(20) + "\n");
            }
        }
        return net;
    }
}
