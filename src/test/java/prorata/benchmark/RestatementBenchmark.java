package prorata.benchmark;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import prorata.faults.KilledRestatement;

class RestatementBenchmark {
    private static final int SALES = Integer.getInteger("benchmark.sales", 100_000);

    @Test
    void besideLiveSalesAndThroughAKill(@TempDir Path directory) throws IOException {
        try (KilledRestatement restatement = new KilledRestatement(Subject.jar(directory))) {
            KilledRestatement.Result result = restatement.run(SALES);
            List<Duration> live = result.liveSales();
            Subject.say(
                    "%,d sales restated in %.0f s, with a kill after %,d; no payee is off by more than %d units",
                    SALES, result.took().toMillis() / 1e3, result.beforeKill(), result.worstUnits());
            Subject.say(
                    "%,d live sales: p50 %d ms, p99 %d ms",
                    live.size(),
                    live.get(live.size() / 2).toMillis(),
                    live.get(live.size() * 99 / 100).toMillis());
        }
    }
}
