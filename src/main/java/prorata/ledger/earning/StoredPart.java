package prorata.ledger.earning;

import java.time.Instant;
import org.jspecify.annotations.Nullable;
import prorata.platform.value.Id;

/**
 * A part and what has since become of it.
 *
 * @param drawn of a reserve, what refunds with no known sale have settled early
 */
public record StoredPart(
        Id entry,
        int position,
        String asset,
        Part part,
        long clawedBack,
        @Nullable Instant dueAt,
        @Nullable Id settledIn,
        @Nullable Instant reservedUntil,
        long drawn) {
    /** What the payee has not given back. */
    public long remaining() {
        return part.units() - clawedBack;
    }

    public boolean isPending() {
        return dueAt != null;
    }

    /** Of an earning, what is in the pending account. */
    public long pending() {
        return pendingAfter(0);
    }

    /** @param taken negative for what is given back */
    long pendingAfter(long taken) {
        return settledIn == null ? Math.max(0, remaining() - taken - drawn) : 0;
    }
}
