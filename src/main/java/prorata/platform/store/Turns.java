package prorata.platform.store;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.IntSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Lets a few threads work at once, in order of arrival. */
final class Turns {
    /** Work that takes longer goes on without its turn, so that a quick read does not queue behind a slow one. */
    private static final Duration USUAL_LENGTH = Duration.ofMillis(10);

    private static final int MOST_TURNS_ASLEEP = 10;

    private static final class Turn {
        final CountDownLatch begun = new CountDownLatch(1);
        long endsAt;
    }

    private final IntSupplier atOnce;
    private final long lengthNanos;
    private final Deque<Turn> waiting = new ArrayDeque<>();
    private final Deque<Turn> running = new ArrayDeque<>();

    Turns(IntSupplier atOnce) {
        this(atOnce, USUAL_LENGTH);
    }

    Turns(IntSupplier atOnce, Duration length) {
        this.atOnce = atOnce;
        this.lengthNanos = length.toNanos();
    }

    /** An interrupt ends the wait, and is left for the work to notice. */
    <T> T inTurn(Supplier<T> work) {
        Turn turn = new Turn();
        try {
            waitFor(turn);
            return work.get();
        } finally {
            leave(turn);
            admit();
        }
    }

    private void waitFor(Turn turn) {
        long patience = Math.min(join(turn), MOST_TURNS_ASLEEP) * lengthNanos;
        try {
            // Nobody is told when a turn runs out, so look again now and then: the further back, the more seldom.
            do {
                admit();
            } while (!turn.begun.await(patience, TimeUnit.NANOSECONDS));
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    /** Wakes threads outside the lock, since one that wakes may take the core from its waker. */
    private void admit() {
        for (Turn turn = next(); turn != null; turn = next()) {
            turn.begun.countDown();
        }
    }

    /** Gives the place in the line, from 1. */
    private synchronized int join(Turn turn) {
        waiting.addLast(turn);
        return waiting.size();
    }

    private synchronized void leave(Turn turn) {
        if (!running.remove(turn)) {
            waiting.remove(turn);
        }
    }

    private synchronized @Nullable Turn next() {
        long now = System.nanoTime();
        running.removeIf(turn -> now - turn.endsAt >= 0);
        Turn turn = running.size() < atOnce.getAsInt() ? waiting.pollFirst() : null;
        if (turn != null) {
            turn.endsAt = now + lengthNanos;
            running.addLast(turn);
        }
        return turn;
    }
}
