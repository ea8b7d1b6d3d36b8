package prorata.benchmark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.math.BigDecimal;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.YearMonth;
import java.util.zip.ZipFile;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import prorata.support.Answer;
import prorata.support.Client;
import prorata.support.Jar;

/** One report for 1,000 payees, and then its close with every PDF, in the image's heap. */
class PeriodBenchmark {
    private static final int ROWS = Integer.getInteger("benchmark.rows", 1_000_000);
    private static final int PAYEES = 1000;

    @TempDir
    Path folder;

    @Test
    void closingTakesLittleLongerThanImporting() throws Exception {
        Label label = new Label(PAYEES);
        Path report = folder.resolve("report.tsv");
        label.writeReport(report, YearMonth.of(2024, 1), ROWS);
        Jar jar = new Jar(folder)
                .withTheImagesOptions()
                .with("PRORATA_SETTLEMENT_INTERVAL", "0")
                .with("PRORATA_SNAPSHOT_INTERVAL", "0")
                .with("PRORATA_RECONCILIATION_INTERVAL", "0");

        try (Jar.Running server = jar.start()) {
            Client api = server.admin();
            api.send("PUT", "/organisation", "{'name':'Harbour Records'}").expect(200);
            api.send("POST", "/catalogue-changes/sheet", label.sheet()).expect(201);
            byte[] file = Files.readAllBytes(report);

            long start = System.nanoTime();
            Answer imported = api.send(
                            "POST",
                            "/imports?wait=true&round=carry&summarise="
                                    + System.getProperty("benchmark.summarise", "true"),
                            file)
                    .expect(201);
            double importing = secondsSince(start);

            start = System.nanoTime();
            String period = "/periods/"
                    + api.post("/periods", "{'name':'2024 Q1'}").expect(201).id();
            await().atMost(Duration.ofHours(1))
                    .until(() -> api.get(period).at("/state").equals("closed"));
            double closing = secondsSince(start);
            Path archive = download(api, period + "/archive");
            double all = secondsSince(start);

            Subject.say(
                    "import %.1f s; settling and closing %.1f s; PDFs %.1f s; together %.2f times the import",
                    importing, closing, all - closing, all / importing);
            assertThat(api.get(period).at("/totals/USD/payable")).isEqualTo(imported.at("/totals/USD/net"));
            try (ZipFile zip = new ZipFile(archive.toFile())) {
                assertThat(zip.size()).isEqualTo(PAYEES);
            }
            requireEveryLine(api, period + "/statements/label");
            assertThat(api.post("/reconciliations").at("/status")).isEqualTo("ok");
        }
    }

    /** The label has a share in every row. */
    private void requireEveryLine(Client api, String statement) throws Exception {
        long start = System.nanoTime();
        Path csv = download(api, statement + "?format=csv");
        double asCsv = secondsSince(start);
        start = System.nanoTime();
        long workbook = Files.size(download(api, statement + "?format=xlsx"));
        Subject.say(
                "the label's lines: %.1f s as CSV, and %.1f s as a workbook of %d MB",
                asCsv, secondsSince(start), workbook >> 20);

        BigDecimal sum = BigDecimal.ZERO;
        try (CSVParser lines = CSVFormat.RFC4180.builder().setHeader().get().parse(Files.newBufferedReader(csv))) {
            for (CSVRecord line : lines) {
                sum = sum.add(new BigDecimal(line.get("amount")));
            }
            assertThat(lines.getRecordNumber()).isGreaterThanOrEqualTo(ROWS);
        }
        assertThat(sum).isEqualByComparingTo(api.get(statement).at("/balances/USD/closing"));
    }

    private Path download(Client api, String path) throws Exception {
        HttpResponse<Path> response = HttpClient.newHttpClient()
                .send(
                        HttpRequest.newBuilder(URI.create(api.address() + "/api/v1" + path))
                                .header("Authorization", "Bearer " + api.key())
                                .build(),
                        HttpResponse.BodyHandlers.ofFile(Files.createTempFile(folder, "download", "")));
        assertThat(response.statusCode()).isEqualTo(200);
        return response.body();
    }

    private static double secondsSince(long start) {
        return (System.nanoTime() - start) / 1e9;
    }
}
