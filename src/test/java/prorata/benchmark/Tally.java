package prorata.benchmark;

import java.time.Duration;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.LongStream;

/** What a load achieved. Only successes count towards the rate. */
final class Tally {
    private final Map<String, LongStream.Builder> latencies = new TreeMap<>();
    private final Map<String, long[]> sorted = new TreeMap<>();
    private long successes;
    private long errors;
    private Duration elapsed = Duration.ZERO;

    void add(Request request, int succeeded, long nanos) {
        successes += succeeded;
        errors += Math.max(1, request.items()) - succeeded;
        latencies.computeIfAbsent(request.kind(), kind -> LongStream.builder()).add(nanos);
    }

    Tally finish(Duration took) {
        elapsed = took;
        latencies.forEach(
                (kind, nanos) -> sorted.put(kind, nanos.build().sorted().toArray()));
        return this;
    }

    long successes() {
        return successes;
    }

    long errors() {
        return errors;
    }

    double rate() {
        return successes * 1e9 / elapsed.toNanos();
    }

    @Override
    public String toString() {
        return "%,.0f/s, %d errors".formatted(rate(), errors)
                + sorted.entrySet().stream()
                        .map(kind -> "; %s p50 %.1f ms, p99 %.1f ms"
                                .formatted(
                                        kind.getKey(), millisAt(kind.getValue(), 0.5), millisAt(kind.getValue(), 0.99)))
                        .collect(Collectors.joining());
    }

    private static double millisAt(long[] nanos, double quantile) {
        return nanos[(int) Math.ceil(quantile * nanos.length) - 1] / 1e6;
    }
}
