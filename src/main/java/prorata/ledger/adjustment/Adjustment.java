package prorata.ledger.adjustment;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.math.BigDecimal;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import prorata.ledger.journal.Movement;
import prorata.ledger.journal.Origin;
import prorata.platform.value.Id;
import prorata.platform.value.Name;

/** @param payout the one that an advance funded */
record Adjustment(
        Id id,
        Kind kind,
        Name payee,
        String asset,
        BigDecimal amount,
        String reason,
        @Nullable Id payout,
        @JsonUnwrapped Origin origin,
        Instant recordedAt)
        implements Movement {
    enum Kind {
        CORRECTION,
        OPENING_BALANCE,
        /** A payout now, which later earnings repay. */
        ADVANCE
    }
}
