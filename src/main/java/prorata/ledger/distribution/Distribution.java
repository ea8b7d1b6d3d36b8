package prorata.ledger.distribution;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import prorata.ledger.earning.Part;
import prorata.ledger.governance.Roles;
import prorata.ledger.journal.Movement;
import prorata.ledger.journal.Origin;
import prorata.money.Asset;
import prorata.platform.value.Id;
import prorata.platform.value.Name;

/**
 * A sale and its split. Its id is also that of its journal entry.
 *
 * @param tierTotal the rule's running total before it, if its version has tiers
 * @param parts as it was first split; corrections do not change them
 * @param undoneBy the entry that took all of it back, when its import was undone
 */
public record Distribution(
        Id id,
        Name rule,
        Id ruleId,
        int ruleVersion,
        @JsonUnwrapped Sold sold,
        @Nullable BigDecimal tierTotal,
        String asset,
        BigDecimal amount,
        BigDecimal clawedBack,
        List<DistributionPart> parts,
        @Nullable Roles roles,
        @Nullable String source,
        @Nullable Name payer,
        @Nullable Id undoneBy,
        @JsonUnwrapped Origin origin,
        Instant recordedAt)
        implements Movement {
    public record DistributionPart(
            Name payee,
            BigDecimal amount,
            Part.Kind kind,
            @Nullable Name role) {
        static DistributionPart of(Asset asset, Part part) {
            return new DistributionPart(part.payee(), asset.amount(part.units()), part.kind(), part.role());
        }
    }
}
