package prorata.benchmark;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.function.Supplier;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Write rates with 20 clients. A rate means something only beside another from the same run. */
class WriteBenchmark {
    private static final Duration BRIEFLY = Subject.WARM_UP.dividedBy(2);

    @Test
    void transfers(@TempDir Path grouped, @TempDir Path single) throws IOException {
        double rate;
        try (Subject subject = new Subject(grouped, Map.of())) {
            rate = subject.measure(
                            "one transfer a request, 50 accounts",
                            subject.load(() -> Work.transfer(50)),
                            Subject.WARM_UP)
                    .rate();
            subject.measure(
                    "one transfer a request, 10 accounts", subject.load(() -> Work.transfer(10)), Duration.ZERO);
            subject.finish();
        }
        try (Subject subject = new Subject(single, Map.of("PRORATA_GROUP_SIZE", "1"))) {
            double alone = subject.measure(
                            "one transfer a request, PRORATA_GROUP_SIZE=1",
                            subject.load(() -> Work.transfer(50)),
                            Subject.WARM_UP)
                    .rate();
            Subject.say("group commit: %.2f times the rate without it", rate / alone);
            subject.finish();
        }
    }

    @Test
    void distributions(@TempDir Path directory) throws IOException {
        run(directory, Map.of(), "one three-way distribution a request", Work::distribution, Subject.WARM_UP);
    }

    @Test
    void batches(@TempDir Path directory) throws IOException {
        run(directory, Map.of(), "50 transfers a request", Work::transfers, BRIEFLY);
    }

    /** On the empty database at {@code -Dbenchmark.postgres=URL}. The embedded server would not do: it never syncs. */
    @Test
    void postgres(@TempDir Path directory) throws IOException {
        String url = System.getProperty("benchmark.postgres");
        Assumptions.assumeTrue(
                url != null, "Give -Dbenchmark.postgres=<JDBC URL of an empty database on this machine>");
        run(
                directory,
                Map.of("PRORATA_DATABASE_URL", url),
                "PostgreSQL, one transfer a request",
                () -> Work.transfer(50),
                Subject.WARM_UP);
    }

    private static void run(
            Path directory, Map<String, String> settings, String name, Supplier<Request> requests, Duration warmUp)
            throws IOException {
        try (Subject subject = new Subject(directory, settings)) {
            subject.measure(name, subject.load(requests), warmUp);
            subject.finish();
        }
    }
}
