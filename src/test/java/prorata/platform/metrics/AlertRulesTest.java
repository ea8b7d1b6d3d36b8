package prorata.platform.metrics;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import prorata.support.Programs;
import prorata.support.TestLedger;

class AlertRulesTest {
    private static final Path RULES = Path.of("docs/alerts.yml");

    @Test
    void promtoolAcceptsTheRulesAndSeesEachFire() throws Exception {
        promtool("", "check", "rules", RULES.toString());
        Path cases = Path.of("src/test/resources/alerts-test.yml");
        promtool("", "test", "rules", cases.toString());
        assertThat(matches("alertname=\"(\\w+)", Files.readString(cases)))
                .isEqualTo(matches("alert: (\\w+)", Files.readString(RULES)));
    }

    @Test
    void everyMetricThatTheRulesAndTheManualNameIsServed() throws Exception {
        try (TestLedger ledger = new TestLedger().start()) {
            ledger.admin().post("/reconciliations").expect(201);
            Scrape scrape = Scrape.of(ledger.bean(MetricsServer.class));
            String written = Files.readString(RULES) + Files.readString(Path.of("docs/operations.md"));
            assertThat(matches("\\b(prorata_[a-z_]+[a-z])\\b", written))
                    .isNotEmpty()
                    .allMatch(metric -> scrape.has(metric) || scrape.has(metric + "_bucket"));
            promtool(
                    scrape.text()
                            .lines()
                            .filter(line -> line.contains("prorata_"))
                            .collect(Collectors.joining("\n", "", "\n")),
                    "check",
                    "metrics");
        }
    }

    private static Set<String> matches(String regex, String text) {
        return Pattern.compile(regex)
                .matcher(text)
                .results()
                .map(found -> found.group(1))
                .collect(Collectors.toSet());
    }

    private static void promtool(String input, String... arguments) throws IOException, InterruptedException {
        List<String> command =
                new ArrayList<>(List.of(Programs.require("promtool").toString()));
        command.addAll(List.of(arguments));
        Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
        try (OutputStream in = process.getOutputStream()) {
            in.write(input.getBytes(UTF_8));
        }
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        assertThat(process.waitFor()).as(output).isZero();
    }
}
