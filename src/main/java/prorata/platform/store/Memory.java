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
    private final boolean onlyCommitted;

    /** @param worthKeeping asked after each commit, so that the state stays bounded */
    public Memory(Supplier<S> initial, Predicate<S> worthKeeping) {
        this(initial, worthKeeping, false);
    }

    private Memory(Supplier<S> initial, Predicate<S> worthKeeping, boolean onlyCommitted) {
        this.initial = initial;
        this.worthKeeping = worthKeeping;
        this.onlyCommitted = onlyCommitted;
    }

    public static <S> Memory<S> forOneTransaction(Supplier<S> initial) {
        return new Memory<>(initial, state -> false);
    }

    /**
     * The exception: state that only a fault drops. It must hold nothing but committed rows that never change, and each
     * transaction that uses it must first check it and read what it lacks.
     */
    public static <S> Memory<S> forOneConnection(Supplier<S> initial) {
        return new Memory<>(initial, state -> true, true);
    }

    boolean mayGoStale() {
        return !onlyCommitted;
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
