package prorata.platform.web;

import jakarta.servlet.http.HttpServletRequest;
import java.time.Duration;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import prorata.refusal.Code;
import prorata.refusal.Refusal;

/**
 * Bounds the large JSON bodies that are in memory together. Each takes several times its size once parsed, and the
 * server must fit a small heap however many clients send one at the same moment.
 */
final class BodyBudget {
    /** Bodies up to this size are not counted: the number of request threads bounds them. */
    static final int SMALL = 32 << 10;

    private static final int TOTAL = 6 << 20;
    /** So that two of the largest never fit together, and one still leaves room for ordinary batches. */
    private static final int MOST_FOR_ONE = 4 << 20;

    private static final Duration PATIENCE = Duration.ofSeconds(5);
    private static final String RESERVED = BodyBudget.class.getName();

    private final Semaphore bytes = new Semaphore(TOTAL);

    /** Holds room for the body until {@link #release}. */
    void reserve(HttpServletRequest request, int size) throws InterruptedException {
        int room = Math.min(size, MOST_FOR_ONE);
        if (!bytes.tryAcquire(room, PATIENCE.toMillis(), TimeUnit.MILLISECONDS)) {
            throw new Refusal(Code.UNAVAILABLE, "Too many large requests are in progress. Send this one again.");
        }
        request.setAttribute(RESERVED, room);
    }

    void release(HttpServletRequest request) {
        if (request.getAttribute(RESERVED) instanceof Integer room) {
            request.removeAttribute(RESERVED);
            bytes.release(room);
        }
    }
}
