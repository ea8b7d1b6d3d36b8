package prorata.platform.value;

import java.time.Duration;
import java.util.concurrent.TimeUnit;

/** Waits in real time, whatever the injected clock says. */
public final class Pause {
    private Pause() {}

    /** Returns early if the thread is interrupted, and leaves it so. */
    public static void of(Duration duration) {
        try {
            TimeUnit.NANOSECONDS.sleep(duration.toNanos());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
