package prorata.platform.store;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** Every transaction belongs to one class, which has a latency budget and its own metrics. */
public enum OperationClass {
    MONEY(50),
    GOVERNANCE(50),
    /** One chunk of long work. A commit takes at most one, so that live requests never wait behind several. */
    BATCH(200),
    READ(100),
    RECONCILIATION(500);

    /** The most rows that one chunk of long work may handle. */
    public static final int BATCH_SIZE = 50;

    private final Duration budget;

    OperationClass(long budgetMillis) {
        this.budget = Duration.ofMillis(budgetMillis);
    }

    public Duration budget() {
        return budget;
    }

    public static <T> List<List<T>> inBatches(List<T> items) {
        List<List<T>> batches = new ArrayList<>();
        for (int from = 0; from < items.size(); from += BATCH_SIZE) {
            batches.add(items.subList(from, Math.min(items.size(), from + BATCH_SIZE)));
        }
        return batches;
    }
}
