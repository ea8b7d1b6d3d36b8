package prorata.ledger.escrow;

import java.math.BigDecimal;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import prorata.ledger.journal.Annotated;
import prorata.platform.value.Metadata;

/** @param amount all that is held, by default; the rest goes back */
record ReleaseRequest(
        @Nullable BigDecimal amount,
        @Nullable String reference,
        @Nullable String memo,
        @Nullable Metadata metadata,
        @Nullable Instant occurredAt)
        implements Annotated {}
