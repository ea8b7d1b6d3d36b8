package prorata.platform.idempotency;

import org.jspecify.annotations.Nullable;
import prorata.platform.access.Caller;

/** How a write was asked for: by whom, under which idempotency key, and whether only to see the outcome. */
public record Call(Caller caller, @Nullable IdempotencyKey key, boolean dryRun) {
    public static Call by(Caller caller) {
        return new Call(caller, null, false);
    }
}
