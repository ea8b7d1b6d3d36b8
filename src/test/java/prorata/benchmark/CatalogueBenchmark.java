package prorata.benchmark;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import prorata.platform.value.Pause;
import prorata.support.Answer;
import prorata.support.Client;
import prorata.support.Jar;
import prorata.support.Shop;
import tools.jackson.databind.JsonNode;

/** A label's year through one server with a 256 MB heap: a split sheet, and then a streaming report for each month. */
class CatalogueBenchmark {
    private static final int ROWS = Integer.getInteger("benchmark.rows", 1_000_000);
    private static final int MONTHS = Integer.getInteger("benchmark.months", 12);
    private static final Duration BETWEEN_LIVE_WRITES = Duration.ofMillis(50);
    private static final String PYTHON = """
            import csv, decimal, sys, time
            start = time.perf_counter()
            with open(sys.argv[1], newline="", encoding="utf-8") as file:
                rows = csv.reader(file, delimiter="\\t")
                column = next(rows).index("Earnings (USD)")
                total = sum(decimal.Decimal(row[column]) for row in rows)
            print(total, time.perf_counter() - start)
            """;

    @TempDir
    Path folder;

    private final Label label = new Label();

    @Test
    void aYearOfReports() throws Exception {
        List<String> options = new ArrayList<>(List.of("-Xmx256m"));
        options.addAll(
                List.of(System.getProperty("benchmark.java", "-XX:+UseSerialGC").split(" ")));
        Jar jar = new Jar(folder)
                .withJavaOptions(options)
                .with("PRORATA_SETTLEMENT_INTERVAL", "0")
                .with("PRORATA_SNAPSHOT_INTERVAL", "0")
                .with("PRORATA_RECONCILIATION_INTERVAL", "0");
        try (Jar.Running server = jar.start()) {
            Client api = server.admin();
            api.send("POST", "/catalogue-changes/sheet", label.sheet()).expect(201);
            double[] ratios = new double[MONTHS];
            BigDecimal sum = BigDecimal.ZERO;
            for (int month = 0; month < MONTHS; month++) {
                Path report = folder.resolve("report.tsv");
                label.writeReport(report, YearMonth.of(2024, month + 1), ROWS);
                String[] python = python(report);
                sum = sum.add(new BigDecimal(python[0]));
                double seconds = importBesideLiveWrites(api, report);
                ratios[month] = seconds / Double.parseDouble(python[1]);
                Subject.say(
                        "month %d: %.1f s, %.1f times Python's %.2f s",
                        month + 1, seconds, ratios[month], Double.parseDouble(python[1]));
            }
            Arrays.sort(ratios);
            Subject.say("Ratio to Python: median %.1f, worst %.1f", ratios[MONTHS / 2], ratios[MONTHS - 1]);
            reportDrift(api, sum);
            long start = System.nanoTime();
            assertThat(api.post("/reconciliations").at("/status")).isEqualTo("ok");
            Subject.say("reconciliation: %.1f s", (System.nanoTime() - start) / 1e9);
            server.stop();
        }
        Subject.say("storage: %d bytes a row", Files.size(folder.resolve("data/ledger.db")) / ((long) ROWS * MONTHS));
    }

    /** Its total, and its seconds without the interpreter's start. */
    private static String[] python(Path report) throws IOException {
        Process python = new ProcessBuilder("python3", "-c", PYTHON, report.toString())
                .redirectErrorStream(true)
                .start();
        return new String(python.getInputStream().readAllBytes(), UTF_8).strip().split(" ");
    }

    /** From the upload's first byte until every row is posted and known. */
    private static double importBesideLiveWrites(Client api, Path report) throws IOException {
        byte[] file = Files.readAllBytes(report);
        long start = System.nanoTime();
        CompletableFuture<Double> importing = CompletableFuture.supplyAsync(
                () -> {
                    Answer outcome = api.send("POST", "/imports?wait=true&summarise=true&round=carry", file)
                            .expect(201);
                    assertThat(outcome.at("/distributed")).isEqualTo(Integer.toString(ROWS));
                    Subject.say(
                            "of which storing and posting: %.1f s",
                            Duration.between(
                                                    Instant.parse(outcome.at("/created_at")),
                                                    Instant.parse(outcome.at("/finished_at")))
                                            .toMillis()
                                    / 1e3);
                    return (System.nanoTime() - start) / 1e9;
                },
                task -> new Thread(task).start());
        Tally live = new Tally();
        while (!importing.isDone()) {
            long sent = System.nanoTime();
            api.post("/transfers", Shop.transfer("world", "till", "1")).expect(201);
            live.add(Work.transfer(Work.ACCOUNTS), 1, System.nanoTime() - sent);
            Pause.of(BETWEEN_LIVE_WRITES);
        }
        Subject.say("live writes: %s", live.finish(Duration.ofNanos(System.nanoTime() - start)));
        return importing.join();
    }

    private void reportDrift(Client api, BigDecimal pythonsSum) {
        Map<String, BigDecimal> owed = label.owed();
        BigDecimal total = BigDecimal.ZERO;
        Map<String, BigDecimal> drifts = new HashMap<>();
        for (JsonNode payee : api.all("/payees?limit=1000")) {
            BigDecimal held = new BigDecimal(payee.at("/balances/USD/pending").asString("0"));
            total = total.add(held);
            drifts.put(
                    payee.get("id").asString(),
                    held.subtract(owed.get(payee.get("id").asString())).abs());
        }
        BigDecimal worstItem = IntStream.range(0, Label.TRACKS)
                .mapToObj(track -> api.get("/items/" + Label.isrc(track)).each("/earnings", "amount").stream()
                        .map(BigDecimal::new)
                        .reduce(label.earnedBy(track).negate(), BigDecimal::add)
                        .abs())
                .max(Comparator.naturalOrder())
                .orElseThrow();
        BigDecimal ofLabel = drifts.remove("label");
        Subject.say(
                "drift in USD: %s of the total %s; at worst %s of an item and %s of a payee, apart from %s of the label, which is on every track",
                total.subtract(pythonsSum).abs(), total, worstItem, Collections.max(drifts.values()), ofLabel);
        assertThat(drifts).hasSize(Label.PAYEES - 1);
        assertThat(owed.values().stream().reduce(BigDecimal.ZERO, BigDecimal::add))
                .isEqualByComparingTo(pythonsSum);
        assertThat(total.subtract(pythonsSum).abs()).isLessThan(new BigDecimal("0.01"));
    }
}
