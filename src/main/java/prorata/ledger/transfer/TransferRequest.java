package prorata.ledger.transfer;

import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import prorata.ledger.journal.Annotated;
import prorata.platform.value.Metadata;
import prorata.refusal.Limits;

/** @param legs applied in order, all or none */
public record TransferRequest(
        String asset,
        List<Leg> legs,
        @Nullable String reference,
        @Nullable String memo,
        @Nullable Metadata metadata,
        @Nullable Instant occurredAt)
        implements Annotated {
    public TransferRequest {
        Limits.count("legs", legs, 1, 100);
    }
}
