package prorata.platform.store;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;
import prorata.refusal.Refusal;

/** What an attempt came to: a value, or a refusal that left no trace. */
public record Outcome<T>(@Nullable T value, @Nullable Refusal refusal) {
    public T orThrow() {
        if (refusal != null) {
            throw refusal;
        }
        return requireNonNull(value);
    }
}
