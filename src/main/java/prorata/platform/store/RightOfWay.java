package prorata.platform.store;

import java.time.Duration;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Shares the cores when there are not enough: writes first, then reads, then chores. The operating system would share
 * them evenly among threads, and so leave next to nothing to the one thread that every write waits for.
 */
final class RightOfWay {
    /** With more transactions than this in progress, they are waiting for each other. */
    static final int CROWD = 16;

    private static final int READS_PER_CORE = 3;
    private static final int REST_PER_WORK = 4;
    private static final long SECOND = Duration.ofSeconds(1).toNanos();

    private final AtomicInteger writes = new AtomicInteger();
    private final AtomicInteger reads = new AtomicInteger();
    private final @Nullable Turns turns;
    private volatile long crowdedUntil = System.nanoTime();

    /** @param readsUseOurCores if they run in another server, holding them back would gain nothing */
    RightOfWay(boolean readsUseOurCores) {
        int cores = Runtime.getRuntime().availableProcessors();
        int usually = READS_PER_CORE * cores;
        int besideTheWriter = Math.max(1, cores - 1);
        this.turns = readsUseOurCores ? new Turns(() -> writes.get() > CROWD ? besideTheWriter : usually) : null;
    }

    <T> T write(Supplier<T> write) {
        return counted(writes, write);
    }

    <T> T read(Supplier<T> read) {
        return counted(reads, turns == null ? read : () -> turns.inTurn(read));
    }

    /** How long a chore should rest after working for so long: not at all, unless there was a crowd in the last second. */
    Duration restAfter(long workedNanos) {
        return crowdedUntil - System.nanoTime() > 0
                ? Duration.ofNanos(Math.min(SECOND, workedNanos * REST_PER_WORK))
                : Duration.ZERO;
    }

    private <T> T counted(AtomicInteger inProgress, Supplier<T> transaction) {
        inProgress.incrementAndGet();
        if (writes.get() + reads.get() > CROWD) {
            crowdedUntil = System.nanoTime() + SECOND;
        }
        try {
            return transaction.get();
        } finally {
            inProgress.decrementAndGet();
        }
    }
}
