package prorata.benchmark;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Plain sales through this jar and the one at {@code -Dbenchmark.against}, in short turns, so that both meet the same machine. */
class ComparisonBenchmark {
    private static final int SALES_A_TURN = 1000;
    private static final int WARM_UP_ROUNDS = Integer.getInteger("benchmark.warmUpRounds", 120);
    private static final int ROUNDS = Integer.getInteger("benchmark.rounds", 100);

    private record Turn(double seconds, double cpuSeconds) {}

    private record Round(Turn ours, Turn theirs) {}

    @Test
    void plainSales(@TempDir Path ourFolder, @TempDir Path theirFolder) throws IOException {
        String other = System.getProperty("benchmark.against");
        Assumptions.assumeTrue(other != null, "Give -Dbenchmark.against=<another build's jar>");
        try (Subject ours = new Subject(ourFolder, Subject.jar(ourFolder));
                Subject theirs =
                        new Subject(theirFolder, Subject.jar(theirFolder).from(Path.of(other)))) {
            List<Round> rounds = IntStream.range(0, WARM_UP_ROUNDS + ROUNDS)
                    .mapToObj(round -> round(ours, theirs, round % 2 == 0))
                    .toList()
                    .subList(WARM_UP_ROUNDS, WARM_UP_ROUNDS + ROUNDS);
            report("wall time", rounds, Turn::seconds);
            report("the server's CPU time", rounds, Turn::cpuSeconds);
            ours.finish();
            theirs.finish();
        }
    }

    private static Round round(Subject ours, Subject theirs, boolean oursFirst) {
        Turn first = turn(oursFirst ? ours : theirs);
        Turn second = turn(oursFirst ? theirs : ours);
        return oursFirst ? new Round(first, second) : new Round(second, first);
    }

    private static Turn turn(Subject subject) {
        Duration before = subject.cpuTime();
        Tally tally = subject.load(Work::distribution).run(Duration.ofMinutes(1), SALES_A_TURN);
        assertThat(tally.successes()).isEqualTo(SALES_A_TURN);
        return new Turn(
                SALES_A_TURN / tally.rate(), subject.cpuTime().minus(before).toNanos() / 1e9);
    }

    private static void report(String name, List<Round> rounds, ToDoubleFunction<Turn> measure) {
        double ours = rounds.stream().map(Round::ours).mapToDouble(measure).sum();
        double theirs = rounds.stream().map(Round::theirs).mapToDouble(measure).sum();
        double[] ratios = rounds.stream()
                .mapToDouble(round -> measure.applyAsDouble(round.ours()) / measure.applyAsDouble(round.theirs()))
                .sorted()
                .toArray();
        Subject.say(
                "%s: %.3f times the other jar's, at %.0f and %.0f microseconds a sale; the rounds' quartiles are %.2f, %.2f and %.2f",
                name,
                ours / theirs,
                ours * 1e6 / ROUNDS / SALES_A_TURN,
                theirs * 1e6 / ROUNDS / SALES_A_TURN,
                ratios[ROUNDS / 4],
                ratios[ROUNDS / 2],
                ratios[ROUNDS * 3 / 4]);
    }
}
