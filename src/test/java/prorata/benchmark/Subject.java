package prorata.benchmark;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import prorata.support.Client;
import prorata.support.Jar;

/** The built jar, serving a new ledger with every guarantee on, under the Dockerfile's JVM options. */
final class Subject implements AutoCloseable {
    static final int CLIENTS = 20;
    static final Duration WARM_UP = Duration.ofSeconds(Long.getLong("benchmark.warmUp", 30));
    static final Duration MEASURED = Duration.ofSeconds(Long.getLong("benchmark.seconds", 15));

    final Client admin;
    private final Path directory;
    private final Jar.Running server;

    Subject(Path directory, Map<String, String> settings) throws IOException {
        this(directory, jar(directory).with(settings));
    }

    Subject(Path directory, Jar jar) {
        this.directory = directory;
        server = jar.start();
        admin = server.admin();
        Work.prepare(admin);
    }

    static Jar jar(Path directory) throws IOException {
        return new Jar(directory)
                .withJavaOptions(javaOptions())
                .with("MALLOC_ARENA_MAX", "2")
                .with("PRORATA_SETTLEMENT_INTERVAL", "0")
                .with("PRORATA_SNAPSHOT_INTERVAL", "0")
                .with("PRORATA_RECONCILIATION_INTERVAL", "0");
    }

    Duration cpuTime() {
        return server.process().info().totalCpuDuration().orElseThrow();
    }

    Load load(Supplier<Request> requests) {
        return new Load(admin, CLIENTS, requests);
    }

    /** Warms up, measures and reports. */
    Tally measure(String name, Load load, Duration warmUp) {
        assertThat(load.runFor(warmUp).errors()).isZero();
        return report(name, load.runFor(MEASURED));
    }

    Tally report(String name, Tally tally) {
        say("%s: %s", name, tally);
        assertThat(tally.errors()).as(name).isZero();
        return tally;
    }

    @SuppressWarnings("AnnotateFormatMethod") // The annotation is not among the dependencies.
    static void say(String format, Object... values) {
        System.out.println("RESULT " + String.format(Locale.ROOT, format, values));
    }

    long entries() {
        return Long.parseLong(admin.get("/entries?order=desc&limit=1").at("/data/0/id"));
    }

    /** Proves that the books are right, then reports peak memory, and the database's size once its WAL is emptied. */
    void finish() throws IOException {
        long start = System.nanoTime();
        String status = admin.post("/reconciliations").expect(201).at("/status");
        long entries = entries();
        say(
                "reconciliation of %,d entries: %s in %.1f s; peak resident memory %s",
                entries, status, (System.nanoTime() - start) / 1e9, peakMemory());
        assertThat(status).isEqualTo("ok");
        server.stop();
        Path file = directory.resolve("data/ledger.db");
        if (Files.exists(file)) {
            say("storage: %d bytes an entry", Files.size(file) / entries);
        }
    }

    private String peakMemory() throws IOException {
        Path status = Path.of("/proc", Long.toString(server.process().pid()), "status");
        Matcher peak =
                Pattern.compile("VmHWM:\\s*(\\d+) kB").matcher(Files.exists(status) ? Files.readString(status) : "");
        return peak.find() ? Long.parseLong(peak.group(1)) * 1024 / 1_000_000 + " MB" : "unknown on this system";
    }

    /** Those that the image's start script gives a server, and then any in {@code -Dbenchmark.java}. */
    private static List<String> javaOptions() throws IOException {
        String image = Files.readAllLines(Path.of("src/main/docker/prorata")).stream()
                .filter(line -> line.strip().startsWith("options=") || line.startsWith("exec java"))
                .collect(Collectors.joining(" "));
        return Pattern.compile("-(X|agent)[^ \"]+")
                .matcher(image + " " + System.getProperty("benchmark.java", ""))
                .results()
                .map(MatchResult::group)
                .toList();
    }

    @Override
    public void close() {
        server.close();
    }
}
