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
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import prorata.platform.value.Pause;
import prorata.support.Jar;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Runs the import command on 50,000 and on 500,000 rows, each into a new ledger and in a 256 MB heap. */
class ImportBenchmark {
    private static final int SMALL = 50_000;
    private static final int LARGE = 500_000;
    private static final String PLAIN =
            "--rule shop --asset GBP --amount Quantity*Price --date Date --reference Order --role.seller Seller";
    private static final String EVERY_OPTION = PLAIN
            + " --feed shop --ignore Status --repeats skip --warnings fail --convert-to USD --received.GBP 1234567.89"
            + " --channel Item --country Status --quantity Quantity";
    private static final Pattern AFTER_FULL_COLLECTION = Pattern.compile("Pause Full.*->([0-9]+)M");

    @TempDir
    Path folder;

    /** @param liveMegabytes the most that was left in the heap after a full collection */
    private record Run(JsonNode outcome, double seconds, int liveMegabytes) {
        double posting() {
            return Duration.between(
                                    Instant.parse(outcome.get("created_at").asString()),
                                    Instant.parse(outcome.get("finished_at").asString()))
                            .toMillis()
                    / 1e3;
        }
    }

    @Test
    void tenTimesTheRows() throws IOException {
        Run small = time(SMALL);
        Run large = time(LARGE);
        Subject.say(
                "Ratio: %.1f for the whole command, %.1f for staging and posting alone",
                large.seconds / small.seconds, large.posting() / small.posting());
    }

    /** With a seller for every tenth row, so that whatever is kept for each payee shows too. */
    @Test
    void memoryWithEveryOption() throws IOException {
        int small = mostMemory(SMALL);
        int large = mostMemory(LARGE);
        Subject.say("Ratio of the live heap: %.2f", (double) large / small);
    }

    private Run time(int rows) throws IOException {
        Path directory = newLedger("rows-" + rows);
        BigDecimal net = write(directory.resolve("sales.csv"), rows, 20, null);
        Run run = run(directory, "sales.csv " + PLAIN, false);
        assertThat(run.outcome.at("/totals/GBP/net").asString()).isEqualTo(net.toPlainString());
        assertThat(run.outcome.get("distributed").asInt()
                        + run.outcome.get("refunded").asInt())
                .isEqualTo(rows);
        Subject.say(
                "%,d rows: %.1f s (%,.0f rows a second), of which staging and posting %.1f s",
                rows, run.seconds, rows / run.seconds, run.posting());
        return run;
    }

    private int mostMemory(int rows) throws IOException {
        Path directory = newLedger("options-" + rows);
        String options =
                EVERY_OPTION + " --expect.GBP " + write(directory.resolve("sales.csv"), rows, rows / 10, "open");
        write(directory.resolve("again.csv"), rows, rows / 10, "paid");
        Run preview = run(directory, "sales.csv --dry-run " + options, true);
        Run posted = run(directory, "sales.csv " + options, true);
        Run repeats = run(directory, "again.csv " + options.replace("--ignore Status ", ""), true);
        Run undone = run(directory, "--undo 1 --reason benchmark", true);

        assertThat(List.of(preview, posted))
                .allMatch(run -> run.outcome.at("/totals/USD/net").asString().equals("1234567.89"));
        assertThat(repeats.outcome.get("skipped").asInt()).isEqualTo(rows);
        assertThat(undone.outcome.get("state").asString()).isEqualTo("undone");
        Subject.say(
                "%,d rows, live heap: %d MB in the dry run, %d importing, %d skipping as many repeats, %d undoing; %.0f, %.0f, %.0f and %.0f s",
                rows,
                preview.liveMegabytes,
                posted.liveMegabytes,
                repeats.liveMegabytes,
                undone.liveMegabytes,
                preview.seconds,
                posted.seconds,
                repeats.seconds,
                undone.seconds);
        return Stream.of(preview, posted, repeats, undone)
                .mapToInt(Run::liveMegabytes)
                .max()
                .orElseThrow();
    }

    private Path newLedger(String name) throws IOException {
        Path directory = Files.createDirectory(folder.resolve(name));
        try (Jar.Running server = new Jar(directory).start()) {
            server.admin()
                    .post(
                            "/rules",
                            "{'name':'shop','shares':[{'role':'seller','share':'70%'},{'payee':'house','share':'25%'},{'payee':'fund','share':'5%'}]}")
                    .expect(201);
            server.stop();
        }
        return directory;
    }

    /** @param weighed whether to have the heap collected every few seconds, which costs time */
    private static Run run(Path directory, String arguments, boolean weighed) throws IOException {
        Jar jar = new Jar(directory).withJavaOptions(List.of("-Xmx256m", "-Xlog:gc:file=gc.log::filecount=0"));
        long start = System.nanoTime();
        try (Jar.Running command = jar.start(("import --json " + arguments).split(" "))) {
            while (weighed
                    && command.process().isAlive()
                    && System.nanoTime() - start < Duration.ofMinutes(30).toNanos()) {
                Pause.of(Duration.ofSeconds(3));
                new ProcessBuilder(
                                Path.of(System.getProperty("java.home"), "bin", "jcmd")
                                        .toString(),
                                String.valueOf(command.process().pid()),
                                "GC.run")
                        .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                        .redirectError(ProcessBuilder.Redirect.DISCARD)
                        .start()
                        .onExit()
                        .join();
            }
            JsonNode outcome =
                    JsonMapper.shared().readTree(command.awaitExit().expect(0).out());
            return new Run(
                    outcome,
                    (System.nanoTime() - start) / 1e9,
                    AFTER_FULL_COLLECTION
                            .matcher(Files.readString(directory.resolve("gc.log")))
                            .results()
                            .mapToInt(found -> Integer.parseInt(found.group(1)))
                            .max()
                            .orElse(0));
        }
    }

    /**
     * Orders of five rows with no ids; one row in 50 is a refund. Gives the net amount.
     *
     * @param status of every row, or null for no such column
     */
    private static BigDecimal write(Path file, int rows, int sellers, String status) throws IOException {
        Random random = new Random(1);
        BigDecimal net = BigDecimal.ZERO;
        try (BufferedWriter out = Files.newBufferedWriter(file)) {
            out.write("Order,Item,Quantity,Date,Price,Seller" + (status == null ? "\n" : ",Status\n"));
            for (int i = 0; i < rows; i++) {
                int quantity = (1 + random.nextInt(12)) * (i % 50 == 49 ? -1 : 1);
                BigDecimal price = BigDecimal.valueOf(10 + random.nextInt(2000), 2);
                net = net.add(price.multiply(BigDecimal.valueOf(quantity)));
                out.write((1_000_000 + i / 5) + ",Item " + random.nextInt(4000) + "," + quantity + ","
                        + LocalDateTime.of(2024, 1, 1, 0, 0).plusMinutes(i / 5) + "," + price + ",seller-"
                        + random.nextInt(sellers) + (status == null ? "\n" : "," + status + "\n"));
            }
        }
        return net;
    }
}
