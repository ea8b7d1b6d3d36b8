package prorata.faults;

import static org.awaitility.Awaitility.await;

import java.time.Duration;
import org.awaitility.core.ConditionFactory;

/** Waits for a condition. The limit only stops a hung test, so it is far beyond what any wait needs. */
final class Patience {
    private Patience() {}

    static ConditionFactory waitFor(String what) {
        return await(what)
                .atMost(Duration.ofMinutes(5))
                .pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(20))
                .dontCatchUncaughtExceptions();
    }
}
