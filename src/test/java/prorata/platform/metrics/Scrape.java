package prorata.platform.metrics;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.URI;
import java.net.http.HttpRequest;
import prorata.support.Client;

/** What a Prometheus would get. */
record Scrape(String text) {
    static Scrape of(MetricsServer server) {
        return new Scrape(
                Client.send(HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + server.port() + "/metrics")))
                        .expect(200)
                        .body());
    }

    boolean has(String metric) {
        return text.lines().anyMatch(line -> line.startsWith(metric + " ") || line.startsWith(metric + "{"));
    }

    double value(String series) {
        assertThat(text).contains("\n" + series + " ");
        return text.lines()
                .filter(line -> line.startsWith(series + " "))
                .mapToDouble(line ->
                        Double.parseDouble(line.substring(series.length()).replace("Inf", "Infinity")))
                .sum();
    }
}
