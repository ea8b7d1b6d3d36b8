package prorata.ledger.earning;

import java.time.Instant;
import org.jspecify.annotations.Nullable;
import prorata.platform.value.Id;

/** A part and what has since become of it. */
public record StoredPart(
        Id entry,
        int position,
        String asset,
        Part part,
        long clawedBack,
        @Nullable Instant dueAt,
        @Nullable Id settledIn) {
    /** What the payee has not given back. */
    public long remaining() {
        return part.units() - clawedBack;
    }

    public boolean isPending() {
        return dueAt != null;
    }
}
