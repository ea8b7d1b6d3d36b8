package prorata.benchmark;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** How writes and reads hold up as a ledger grows. */
class GrowthBenchmark {
    private static final Duration LONGEST_FILL = Duration.ofMinutes(20);
    private static final Duration READS = Duration.ofSeconds(5);
    private static final int DAYS = 365;

    @Test
    void entries(@TempDir Path directory) throws IOException {
        try (Subject subject = new Subject(directory, Map.of())) {
            Load single = subject.load(() -> Work.transfer(Work.ACCOUNTS));
            // The code is warmed by part of the filling, so that the first figure is really taken from 500,000 on.
            single.run(Subject.WARM_UP, 400_000);
            List<Double> rates = new ArrayList<>();
            for (long size : List.of(500_000L, Long.getLong("benchmark.entries", 5_000_000))) {
                Instant halfway = Instant.parse(
                        subject.admin.get("/entries/" + subject.entries() / 2).at("/recorded_at"));
                subject.report(
                        "filling to " + size,
                        subject.load(Work::transfers)
                                .run(LONGEST_FILL, Math.max(1, (size - subject.entries()) / Work.BATCH)));
                rates.add(subject.measure(
                                "one transfer a request from " + subject.entries() + " entries", single, Duration.ZERO)
                        .rate());
                Load reads = subject.load(() -> Work.accountRead(halfway));
                reads.runFor(READS);
                subject.report("reads at " + subject.entries() + " entries", reads.runFor(READS));
            }
            Subject.say(
                    "the larger ledger writes at %.0f%% of the smaller one's rate", 100 * rates.get(1) / rates.get(0));
            subject.finish();
        }
    }

    @Test
    void earnings(@TempDir Path directory) throws IOException {
        try (Subject subject = new Subject(directory, Map.of())) {
            LocalDate first = LocalDate.now(ZoneOffset.UTC).minusDays(DAYS + 1);
            long batches = Long.getLong("benchmark.distributions", 1_000_000) / Work.BATCH;
            AtomicLong sent = new AtomicLong();
            subject.report(
                    "filling a year with " + batches * Work.BATCH + " distributions among " + Work.PAYEES + " payees",
                    subject.load(() -> Work.sales(first.plusDays(sent.getAndIncrement() * DAYS / batches)
                                    .atStartOfDay(ZoneOffset.UTC)
                                    .toInstant()))
                            .run(LONGEST_FILL, batches));

            Load reads = new Load(subject.admin, 1, () -> {
                LocalDate from = first.plusDays(Work.random(DAYS));
                String range = "from=" + from + "&to=" + from.plusDays(1 + Work.random(DAYS));
                return Work.random(2) == 0
                        ? Request.get("leaderboard", "/leaderboard?asset=USD&" + range)
                        : Request.get(
                                "earnings",
                                "/payees/" + (Work.random(2) == 0 ? "platform" : "seller:" + Work.random(Work.PAYEES))
                                        + "/earnings?" + range);
            });
            subject.measure("one client, random ranges of days", reads, READS);
            subject.finish();
        }
    }
}
