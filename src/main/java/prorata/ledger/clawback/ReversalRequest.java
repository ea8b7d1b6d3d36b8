package prorata.ledger.clawback;

import java.time.Instant;
import org.jspecify.annotations.Nullable;
import prorata.ledger.journal.Annotated;
import prorata.platform.value.Metadata;
import prorata.refusal.Limits;

public record ReversalRequest(
        @Nullable String reason,
        @Nullable String reference,
        @Nullable String memo,
        @Nullable Metadata metadata,
        @Nullable Instant occurredAt)
        implements Annotated {
    public ReversalRequest {
        Limits.text("reason", reason, MAX_MEMO);
    }

    public static ReversalRequest because(@Nullable String reason) {
        return new ReversalRequest(reason, null, null, null, null);
    }
}
