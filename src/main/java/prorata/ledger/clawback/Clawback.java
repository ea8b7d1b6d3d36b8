package prorata.ledger.clawback;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import prorata.ledger.journal.Origin;
import prorata.platform.value.Id;
import prorata.platform.value.Name;
import prorata.platform.value.Resource;

/** A refund, and what each payee gave back. Its id is also that of its journal entry. */
public record Clawback(
        Id id,
        @Nullable Id distribution,
        Name rule,
        int ruleVersion,
        String asset,
        BigDecimal amount,
        List<ClawbackPart> parts,
        String reason,
        @JsonUnwrapped Origin origin,
        Instant recordedAt)
        implements Resource {
    public record ClawbackPart(Name payee, BigDecimal amount) {}
}
