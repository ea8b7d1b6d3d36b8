package prorata.platform.store;

import java.time.Duration;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import prorata.refusal.Code;
import prorata.refusal.Refusal;

/**
 * Bounds the rows that requests hold in memory, each alone and all together. Rows are weighed as they are read, in
 * characters, so no list has to know what makes it heavy. Once parsed and written as JSON, a character takes four to
 * nine bytes of heap.
 */
public final class ReadBudget {
    /** What a row weighs besides its text. */
    static final int ROW = 40;
    /** A request up to this weight is not counted: the number of request threads bounds those. */
    static final int LIGHT = 32_000;
    /** Past this weight a page is read again with half the items. */
    static final int HEAVIEST = 2_000_000;

    private static final int HEAP_BYTES_PER_CHARACTER = 32;
    private static final ThreadLocal<@Nullable Share> WEIGHING = new ThreadLocal<>();

    private final Semaphore room;
    private final Duration patience;

    /** Unwinds a request's reads, to be begun again. No transaction stays open while it waits for room. */
    private static final class Overweight extends RuntimeException {
        private final boolean needsShorterPage;

        private Overweight(boolean needsShorterPage) {
            super(null, null, false, false);
            this.needsShorterPage = needsShorterPage;
        }
    }

    /** Reads that change nothing, and so may be begun again. */
    public interface Reads<T> {
        T run(Paging paging) throws Exception;
    }

    public ReadBudget(long heapBytes, Duration patience) {
        long characters = Math.max(HEAVIEST, heapBytes / HEAP_BYTES_PER_CHARACTER);
        this.room = new Semaphore((int) Math.min(Integer.MAX_VALUE, characters), true);
        this.patience = patience;
    }

    /** Null unless this thread is inside {@link Share#fit}. */
    static @Nullable Share current() {
        return WEIGHING.get();
    }

    /** One request's part of the budget. Close it once the answer has been sent. */
    public final class Share implements AutoCloseable {
        private long weight;
        private int reserved;
        private boolean mayShorten;
        private boolean pagedInSql;

        /** Runs the reads, with fewer items than were asked for if need be, but never fewer than a default page. */
        public <T> T fit(Paging asked, Reads<T> reads) throws Exception {
            Paging paging = asked;
            while (true) {
                weight = 0;
                pagedInSql = false;
                mayShorten = paging.limit() > Paging.DEFAULT_LIMIT;
                WEIGHING.set(this);
                try {
                    T result = reads.run(paging);
                    keepOnly((int) Math.min(weight, reserved));
                    return result;
                } catch (Overweight e) {
                    if (e.needsShorterPage) {
                        paging = paging.halved();
                    } else if (!reserve(patience)) {
                        throw new Refusal(
                                Code.UNAVAILABLE,
                                "Too many large lists are being read. Ask again, or with a lower limit.");
                    }
                } finally {
                    WEIGHING.remove();
                }
            }
        }

        /** Says that a query has the page's limit. Without one, as for the leaderboard, a shorter page is no lighter. */
        void notePaging() {
            pagedInSql = true;
        }

        void addRow(long characters) {
            weight += ROW + characters;
            if (weight > LIGHT && reserved == 0 && !reserve(Duration.ZERO)) {
                throw new Overweight(false);
            }
            if (weight > HEAVIEST && mayShorten && pagedInSql) {
                throw new Overweight(true);
            }
        }

        /** Takes all that a page may need at once, so that two requests never each wait for what the other has. */
        private boolean reserve(Duration wait) {
            try {
                reserved = room.tryAcquire(HEAVIEST, wait.toMillis(), TimeUnit.MILLISECONDS) ? HEAVIEST : 0;
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
            }
            return reserved > 0;
        }

        private void keepOnly(int characters) {
            if (reserved > characters) {
                room.release(reserved - characters);
                reserved = characters;
            }
        }

        @Override
        public void close() {
            keepOnly(0);
        }
    }
}
