package prorata.platform.jobs;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.context.SmartLifecycle;
import org.springframework.stereotype.Component;
import prorata.platform.store.StoreFault;
import prorata.platform.value.Pause;

/** Runs each {@link Job} on a thread of its own, so that a slow one delays no other. */
@Component
@ConditionalOnWebApplication
final class Scheduler implements SmartLifecycle {
    private static final Logger LOG = LoggerFactory.getLogger(Scheduler.class);
    private static final Duration STOP_WAIT = Duration.ofSeconds(10);
    private static final Duration PAUSE_AFTER_FAILURE = Duration.ofSeconds(1);

    private final List<Job> jobs;
    private final List<Thread> threads = new ArrayList<>();
    private volatile boolean running;

    Scheduler(List<Job> jobs) {
        this.jobs = jobs.stream().filter(job -> !job.interval().isZero()).toList();
    }

    @Override
    public void start() {
        running = true;
        for (Job job : jobs) {
            for (int i = 0; i < job.threads(); i++) {
                Thread thread = new Thread(() -> repeat(job), job.name());
                thread.setDaemon(true);
                threads.add(thread);
                thread.start();
            }
        }
    }

    @Override
    public void stop() {
        running = false;
        threads.forEach(Thread::interrupt);
        long deadline = System.nanoTime() + STOP_WAIT.toNanos();
        try {
            for (Thread thread : threads) {
                TimeUnit.NANOSECONDS.timedJoin(thread, deadline - System.nanoTime());
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    @Override
    public boolean isRunning() {
        return running;
    }

    private void repeat(Job job) {
        while (running) {
            try {
                job.work().run();
            } catch (RuntimeException | OutOfMemoryError e) {
                if (running) {
                    boolean passing = e instanceof StoreFault fault && fault.isWorthRetrying();
                    LOG.atError()
                            .setCause(passing ? null : e)
                            .log("The {} job failed and will run again: {}", job.name(), e.getMessage());
                    Pause.of(PAUSE_AFTER_FAILURE);
                }
            }
            if (running) {
                Pause.of(job.interval());
            }
        }
    }
}
