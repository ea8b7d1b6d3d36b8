package prorata.ledger.clawback;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import prorata.ledger.earning.StoredPart;
import prorata.ledger.journal.Movement;
import prorata.ledger.journal.Origin;
import prorata.money.Asset;
import prorata.platform.value.Id;
import prorata.platform.value.Name;

/**
 * A refund, and what each payee gave back. Its id is also that of its journal entry.
 *
 * @param item of a refund with no known sale
 * @param reversedBy the entry that gave it all back: its reversal, or the undo of its import
 */
public record Clawback(
        Id id,
        @Nullable Id distribution,
        Name rule,
        int ruleVersion,
        @Nullable Name item,
        String asset,
        BigDecimal amount,
        List<ClawbackPart> parts,
        String reason,
        @Nullable Id reversedBy,
        @JsonUnwrapped Origin origin,
        Instant recordedAt)
        implements Movement {
    public record ClawbackPart(Name payee, BigDecimal amount) {
        /** One for each payee, without its sign. */
        static List<ClawbackPart> of(Asset asset, List<StoredPart> parts) {
            Map<Name, Long> byPayee = new LinkedHashMap<>();
            parts.forEach(stored ->
                    byPayee.merge(stored.part().payee(), Math.abs(stored.part().units()), Long::sum));
            return byPayee.entrySet().stream()
                    .map(part -> new ClawbackPart(part.getKey(), asset.amount(part.getValue())))
                    .toList();
        }
    }
}
