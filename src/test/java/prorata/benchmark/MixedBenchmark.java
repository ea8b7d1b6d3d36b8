package prorata.benchmark;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.net.http.HttpRequest;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import prorata.support.Answer;
import prorata.support.Client;
import prorata.support.Shop;
import prorata.support.Together;

/** 200 clients reading and writing while settlement, a snapshot and a reconciliation run. */
class MixedBenchmark {
    private static final Pattern BY_CLASS =
            Pattern.compile("prorata_operation_(seconds_count|overruns_total)\\{class=\"(\\w+)\"} (\\S+)");

    private record Operations(double count, double overruns) {}

    @Test
    void mixed(@TempDir Path directory) throws IOException {
        int metricsPort = freePort();
        try (Subject subject = new Subject(
                directory,
                Map.of("PRORATA_SETTLEMENT_INTERVAL", "1s", "PRORATA_METRICS_PORT", String.valueOf(metricsPort)))) {
            subject.admin.post("/distributions", Shop.sale("sales", "1")).expect(201);
            Load load = new Load(subject.admin, 200, Work::mixed);
            load.runFor(Subject.WARM_UP);
            chores(subject, () -> load.runFor(Subject.MEASURED));
            measure(
                    subject,
                    metricsPort,
                    "200 clients, with chores",
                    () -> chores(subject, () -> load.runFor(Subject.MEASURED.multipliedBy(2))));
            measure(subject, metricsPort, "200 clients, settlement only", () -> load.runFor(Subject.MEASURED));
            measure(
                    subject,
                    metricsPort,
                    "20 clients, with chores",
                    () -> chores(subject, () -> subject.load(Work::mixed).runFor(Subject.MEASURED)));
            subject.finish();
        }
    }

    /** Reports what the clients saw, and then the server's own count of overruns. */
    private static void measure(Subject subject, int metricsPort, String name, Supplier<Tally> load) {
        Map<String, Operations> before = operations(metricsPort);
        subject.report(name, load.get());
        operations(metricsPort).forEach((operationClass, after) -> {
            double count = after.count() - before.get(operationClass).count();
            if (count > 0) {
                Subject.say(
                        "  %s: %.2f%% of %,.0f transactions over budget",
                        operationClass,
                        100 * (after.overruns() - before.get(operationClass).overruns()) / count,
                        count);
            }
        });
    }

    /** Takes snapshots and reconciles, one after another, for as long as the load runs. */
    private static Tally chores(Subject subject, Supplier<Tally> load) {
        CompletableFuture<Tally> tally = CompletableFuture.supplyAsync(load, task -> new Thread(task).start());
        Together.run(2, chore -> {
            while (!tally.isDone()) {
                Answer answer = subject.admin
                        .post(chore == 0 ? "/backups" : "/reconciliations")
                        .expect(201);
                assertThat(answer.json().path("status").asString("ok"))
                        .as(answer.body())
                        .isEqualTo("ok");
            }
            return true;
        });
        return tally.join();
    }

    private static Map<String, Operations> operations(int metricsPort) {
        Map<String, Operations> byClass = new TreeMap<>();
        BY_CLASS.matcher(Client.send(HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + metricsPort + "/metrics")))
                        .body())
                .results()
                .forEach(found -> {
                    double value = Double.parseDouble(found.group(3));
                    byClass.merge(
                            found.group(2),
                            found.group(1).equals("seconds_count")
                                    ? new Operations(value, 0)
                                    : new Operations(0, value),
                            (a, b) -> new Operations(a.count() + b.count(), a.overruns() + b.overruns()));
                });
        return byClass;
    }

    private static int freePort() throws IOException {
        try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return socket.getLocalPort();
        }
    }
}
