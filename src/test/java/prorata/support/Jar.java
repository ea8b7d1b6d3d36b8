package prorata.support;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Runs target/prorata.jar as a process, with its data in a folder that the test owns. For *IT classes. */
public final class Jar {
    private static final Pattern LISTENING = Pattern.compile("listening on (http://\\S+)\\R");

    private final Path directory;
    private final Map<String, String> settings = new HashMap<>(Map.of(
            "PRORATA_PORT",
            "0",
            "PRORATA_METRICS_PORT",
            "0",
            "PRORATA_ADMIN_KEY",
            TestLedger.ADMIN_KEY,
            "PRORATA_APPROVALS",
            "0"));
    private Path file = Path.of("target/prorata.jar");
    private List<String> javaOptions = List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-Xmx256m");

    /** A command that has ended. */
    public record Result(int status, String out, String err) {
        public Result expect(int expected) {
            assertThat(status).as(out + err).isEqualTo(expected);
            return this;
        }
    }

    /** A process that may still be running. Closing it sends SIGKILL. */
    public record Running(Process process, Path outFile, Path errFile) implements AutoCloseable {
        public String out() {
            return read(outFile);
        }

        public String err() {
            return read(errFile);
        }

        /** Waits until it listens. */
        public Client admin() {
            await().atMost(Duration.ofMinutes(2))
                    .pollInterval(Duration.ofMillis(25))
                    .until(() -> !process.isAlive() || LISTENING.matcher(out()).find());
            Matcher address = LISTENING.matcher(out());
            assertThat(address.find()).as(err()).isTrue();
            return new Client(address.group(1), TestLedger.ADMIN_KEY);
        }

        public Result awaitExit() {
            int status = process.onExit().orTimeout(10, TimeUnit.MINUTES).join().exitValue();
            return new Result(status, out(), err());
        }

        /** Sends SIGTERM. */
        public Result stop() {
            process.destroy();
            return awaitExit();
        }

        @Override
        public void close() {
            process.destroyForcibly().onExit().join();
        }

        private static String read(Path file) {
            try {
                return new String(Files.readAllBytes(file), UTF_8);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }

    /** @param directory the working folder; the ledger is in its {@code data} */
    public Jar(Path directory) {
        this.directory = directory;
    }

    /** An empty value unsets the setting. */
    public Jar with(String setting, String value) {
        settings.put(setting, value);
        return this;
    }

    public Jar with(Map<String, String> more) {
        settings.putAll(more);
        return this;
    }

    /** Runs another build. */
    public Jar from(Path other) {
        file = other;
        return this;
    }

    public Jar withJavaOptions(List<String> options) {
        javaOptions = options;
        return this;
    }

    /** Those of the server in the image, its heap among them. */
    public Jar withTheImagesOptions() throws IOException {
        String script = Files.readString(Path.of("src/main/docker/prorata"));
        List<String> options = new ArrayList<>(List.of("-Xss512k", "-XX:+ExitOnOutOfMemoryError"));
        Pattern.compile("-X[^ \"]+")
                .matcher(script.substring(script.indexOf("serve | demo)"), script.indexOf(";;")))
                .results()
                .map(MatchResult::group)
                .forEach(options::add);
        assertThat(options).anyMatch(option -> option.startsWith("-Xmx"));
        return withJavaOptions(options);
    }

    public Result run(String... arguments) {
        try (Running running = start(arguments)) {
            return running.awaitExit();
        }
    }

    public Running start(String... arguments) {
        return startUnder(List.of(), arguments);
    }

    /** @param launcher a command that sets something up and then execs the rest of its arguments */
    public Running startUnder(List<String> launcher, String... arguments) {
        List<String> command = new ArrayList<>(launcher);
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(javaOptions);
        // A killed process leaves its temporary files behind, so they go where the test cleans up.
        command.addAll(List.of(
                "-Djava.io.tmpdir=" + directory, "-jar", file.toAbsolutePath().toString()));
        command.addAll(List.of(arguments));
        try {
            Path out = Files.createTempFile(directory, "out", ".txt");
            Path err = Files.createTempFile(directory, "err", ".txt");
            ProcessBuilder builder = new ProcessBuilder(command)
                    .directory(directory.toFile())
                    .redirectOutput(out.toFile())
                    .redirectError(err.toFile());
            builder.environment().keySet().removeIf(name -> name.startsWith("PRORATA_"));
            builder.environment().putAll(settings);
            return new Running(builder.start(), out, err);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
