package prorata.ledger.clawback;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import prorata.ledger.journal.Movement;
import prorata.ledger.journal.Origin;
import prorata.platform.value.Id;

/** A clawback given back, and what each payee got. Its id is also that of its journal entry. */
public record Reversal(
        Id id,
        Id clawback,
        @Nullable Id distribution,
        String asset,
        BigDecimal amount,
        List<Clawback.ClawbackPart> parts,
        @Nullable String reason,
        @JsonUnwrapped Origin origin,
        Instant recordedAt)
        implements Movement {}
