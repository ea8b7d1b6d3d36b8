package prorata.platform.store;

import java.util.function.Predicate;
import java.util.function.Supplier;

/**
 * The key to some state that the writer keeps beside the database. The state is dropped at every rollback, and whenever
 * another process may have written, so it is never older than the transaction that recalls it. A read starts with none.
 */
public final class Memory<S> {
    private final Supplier<S> initial;
    private final Predicate<S> worthKeeping;

    /** @param worthKeeping asked after each commit, so that the state stays bounded */
    public Memory(Supplier<S> initial, Predicate<S> worthKeeping) {
        this.initial = initial;
        this.worthKeeping = worthKeeping;
    }

    public static <S> Memory<S> forOneTransaction(Supplier<S> initial) {
        return new Memory<>(initial, state -> false);
    }

    S create() {
        return initial.get();
    }

    @SuppressWarnings("unchecked") // A key is only ever paired with the state that it created.
    S cast(Object state) {
        return (S) state;
    }

    boolean isWorthKeeping(Object state) {
        return worthKeeping.test(cast(state));
    }
}
