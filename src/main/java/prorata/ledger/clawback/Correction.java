package prorata.ledger.clawback;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import prorata.ledger.journal.Movement;
import prorata.ledger.journal.Origin;
import prorata.platform.value.Id;
import prorata.platform.value.Name;

/**
 * Money moved between the payees of a sale, or of a refund with no known sale. Its id is also that of its journal entry.
 *
 * @param corrects that distribution or clawback
 * @param restatement absent if it follows a reversal or an undo
 * @param rule with the version, what splits the sale since
 * @param parts negative for those who give; they sum to zero
 */
public record Correction(
        Id id,
        Id corrects,
        @Nullable Id restatement,
        Name rule,
        Id ruleId,
        int ruleVersion,
        @Nullable Name item,
        String asset,
        List<CorrectionPart> parts,
        @JsonUnwrapped Origin origin,
        Instant recordedAt)
        implements Movement {
    public record CorrectionPart(Name payee, BigDecimal amount) {}
}
