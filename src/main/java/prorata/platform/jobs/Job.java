package prorata.platform.jobs;

import java.time.Duration;

/**
 * Declared as a bean, runs when the server starts and then after each pause. Every server runs it, so the work must
 * decide from the database whether anything is due. It is interrupted when the server stops.
 *
 * @param interval the pause between runs; zero turns the job off
 */
public record Job(String name, Duration interval, int threads, Runnable work) {
    public Job(String name, Duration interval, Runnable work) {
        this(name, interval, 1, work);
    }
}
