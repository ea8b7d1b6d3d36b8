package prorata.ledger.clawback;

import java.math.BigDecimal;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import prorata.ledger.distribution.RuleTotal;
import prorata.ledger.distribution.Sale;
import prorata.ledger.distribution.Splitter;
import prorata.ledger.earning.Part;
import prorata.ledger.governance.Roles;
import prorata.ledger.governance.RuleVersion;
import prorata.ledger.journal.EntryKind;
import prorata.money.Asset;
import prorata.platform.value.Id;
import prorata.platform.value.Name;
import prorata.refusal.Code;
import prorata.refusal.Refusal;

/**
 * A sale, or a refund with no known sale, and what splits it now: as it was posted, or as it was last restated.
 *
 * @param splitAsOf the time whose splits apply: its own, or that of the sale whose payees it goes back to
 * @param roles null for an old refund whose roles cannot be told from its parts
 * @param version with the shares of its tier
 * @param restatedParts of its whole amount, if it has been restated
 * @param takenBackBy the kind of entry that took all of it back, if any
 */
public record Basis(
        Id id,
        Splitter.Flow flow,
        Asset asset,
        long units,
        @Nullable BigDecimal quantity,
        @Nullable Name item,
        @Nullable Name payer,
        @Nullable String reference,
        Instant occurredAt,
        Instant splitAsOf,
        @Nullable EntryKind takenBackBy,
        RuleVersion version,
        @Nullable Roles roles,
        @Nullable BigDecimal tierTotal,
        @Nullable List<Part> restatedParts) {
    public boolean isSale() {
        return flow == Splitter.Flow.SALES;
    }

    /** What it added to its rule's total when it was posted. */
    public RuleTotal.Count count() {
        RuleTotal.Count count = RuleTotal.Count.of(units, quantity);
        return isSale() ? count : count.negate();
    }

    /** What a sale's rule loses when its refunds go from one sum to another. */
    public RuleTotal.Count change(long refundedBefore, long refundedAfter) {
        return count().less(refundedAfter).plus(count().less(refundedBefore).negate());
    }

    /** Refuses if its roles are not known. */
    public Sale toSplit() {
        if (roles == null) {
            throw new Refusal(
                    Code.MISSING_ROLE,
                    "Refund " + id + " is older than the record of refunds' roles, and its parts do not show them.");
        }
        return new Sale(version.name(), asset, units, roles);
    }

    public Basis under(
            RuleVersion other, @Nullable Roles filled, @Nullable BigDecimal reached, @Nullable List<Part> parts) {
        return new Basis(
                id,
                flow,
                asset,
                units,
                quantity,
                item,
                payer,
                reference,
                occurredAt,
                splitAsOf,
                takenBackBy,
                other,
                filled,
                reached,
                parts);
    }
}
