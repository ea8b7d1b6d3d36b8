package prorata.ledger.credit;

import java.math.BigDecimal;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import prorata.ledger.journal.Annotated;
import prorata.platform.value.Metadata;
import prorata.platform.value.Name;

record CreditRequest(
        Name payee,
        String asset,
        BigDecimal amount,
        @Nullable Name source,
        @Nullable Instant expiresAt,
        @Nullable String reference,
        @Nullable String memo,
        @Nullable Metadata metadata,
        @Nullable Instant occurredAt)
        implements Annotated {}
