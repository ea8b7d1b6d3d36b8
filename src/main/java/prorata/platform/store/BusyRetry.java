package prorata.platform.store;

import java.time.Duration;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.BooleanSupplier;
import org.springframework.retry.RetryCallback;
import org.springframework.retry.RetryContext;
import org.springframework.retry.backoff.BackOffContext;
import org.springframework.retry.backoff.BackOffPolicy;
import org.springframework.retry.support.RetryTemplate;
import prorata.platform.value.Pause;

/** While another process holds the write lock, tries three more times: after 50, 100 and 200 ms, each ±25%. */
final class BusyRetry implements BackOffPolicy {
    private static final int ATTEMPTS = 4;
    private static final Duration FIRST_PAUSE = Duration.ofMillis(50);

    private final Runnable onRetry;
    private final RetryTemplate template;

    private static final class Progress implements BackOffContext {
        int retries;
    }

    BusyRetry(Runnable onRetry) {
        this.onRetry = onRetry;
        this.template = RetryTemplate.builder()
                .maxAttempts(ATTEMPTS)
                .customBackoff(this)
                .retryOn(failure -> failure instanceof StoreFault fault && fault.kind() == StoreFault.Kind.BUSY)
                .build();
    }

    boolean run(BooleanSupplier begin) {
        RetryCallback<Boolean, RuntimeException> callback = context -> begin.getAsBoolean();
        return template.execute(callback);
    }

    /** @param random from 0 to 1 */
    static Duration pause(int retriesSoFar, double random) {
        return Duration.ofNanos((long) ((FIRST_PAUSE.toNanos() << retriesSoFar) * (0.75 + random / 2)));
    }

    @Override
    public BackOffContext start(RetryContext context) {
        return new Progress();
    }

    @Override
    public void backOff(BackOffContext context) {
        onRetry.run();
        Pause.of(pause(
                ((Progress) context).retries++, ThreadLocalRandom.current().nextDouble()));
    }
}
