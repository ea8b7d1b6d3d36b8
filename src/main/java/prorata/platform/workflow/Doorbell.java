package prorata.platform.workflow;

import java.time.Duration;
import java.util.concurrent.TimeUnit;

/** Wakes waiting threads. A ring between looking for work and starting to wait is not missed. */
final class Doorbell implements Runnable {
    private long rings;

    /** Rings. */
    @Override
    public synchronized void run() {
        rings++;
        notifyAll();
    }

    /** Read this before looking for work, and pass it to {@link #awaitRingAfter}. */
    synchronized long rings() {
        return rings;
    }

    /** Returns early if the thread is interrupted, and leaves it so. */
    synchronized void awaitRingAfter(long seen, Duration most) {
        long deadline = System.nanoTime() + most.toNanos();
        try {
            while (rings == seen && deadline - System.nanoTime() > 0) {
                TimeUnit.NANOSECONDS.timedWait(this, deadline - System.nanoTime());
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
