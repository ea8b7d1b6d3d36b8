package prorata.ledger.clawback;

import java.math.BigDecimal;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import prorata.ledger.distribution.Sold;
import prorata.ledger.governance.Roles;
import prorata.ledger.journal.Annotated;
import prorata.platform.value.Id;
import prorata.platform.value.Metadata;
import prorata.platform.value.Name;
import prorata.refusal.Limits;
import prorata.refusal.Refusal;

/**
 * Either a {@code distribution}: whole, for an {@code amount}, or in {@code parts} that say who gives what. Or, with no
 * known sale, a rule or an item, with asset and amount.
 *
 * @param quantity with no known sale, how many are returned, for tiers by quantity; one by default
 */
public record ClawbackRequest(
        @Nullable Id distribution,
        @Nullable Name rule,
        @Nullable Name item,
        @Nullable String asset,
        @Nullable BigDecimal amount,
        @Nullable List<Clawback.ClawbackPart> parts,
        @Nullable Roles roles,
        String reason,
        @Nullable String reference,
        @Nullable String memo,
        @Nullable Metadata metadata,
        @Nullable Instant occurredAt,
        @Nullable BigDecimal quantity)
        implements Annotated {
    /** A rule's most shares and fees. */
    private static final int MAX_PARTS = 270;

    public ClawbackRequest {
        Limits.text("reason", reason, MAX_MEMO);
        if (distribution != null && (rule != null || item != null || asset != null || roles != null)) {
            throw Refusal.malformed("With distribution, leave out rule, item, asset and roles: they are the sale's.");
        }
        if (distribution == null && ((rule == null) == (item == null) || asset == null || amount == null)) {
            throw Refusal.malformed("Give distribution, or else asset and amount with either rule or item.");
        }
        if (distribution != null && quantity != null) {
            throw Refusal.malformed("With distribution, leave out quantity: the refund takes its part of the sale's.");
        }
        Sold.requireQuantity(quantity);
        if (parts != null) {
            requireSound(parts, amount);
        }
    }

    /** @param amount null for all that is left */
    public static ClawbackRequest ofSale(Id sale, @Nullable BigDecimal amount, String reason, Annotated notes) {
        return new ClawbackRequest(
                sale,
                null,
                null,
                null,
                amount,
                null,
                null,
                reason,
                notes.reference(),
                notes.memo(),
                notes.metadata(),
                notes.occurredAt(),
                null);
    }

    public static ClawbackRequest ofParts(Id sale, List<Clawback.ClawbackPart> parts, String reason, Annotated notes) {
        return new ClawbackRequest(
                sale,
                null,
                null,
                null,
                null,
                parts,
                null,
                reason,
                notes.reference(),
                notes.memo(),
                notes.metadata(),
                notes.occurredAt(),
                null);
    }

    /** @param rule null if what was sold is an item */
    public static ClawbackRequest withNoSale(
            @Nullable Name rule,
            Sold sold,
            String asset,
            BigDecimal amount,
            @Nullable Roles roles,
            String reason,
            Annotated notes) {
        return new ClawbackRequest(
                null,
                rule,
                sold.item(),
                asset,
                amount,
                null,
                roles,
                reason,
                notes.reference(),
                notes.memo(),
                notes.metadata(),
                notes.occurredAt(),
                sold.quantity());
    }

    private static void requireSound(List<Clawback.ClawbackPart> parts, @Nullable BigDecimal amount) {
        if (amount != null) {
            throw Refusal.malformed("parts goes with distribution, and without amount: their sum is the amount.");
        }
        Limits.count("parts", parts, 1, MAX_PARTS);
        Set<Name> seen = new HashSet<>();
        for (Clawback.ClawbackPart part : parts) {
            if (!seen.add(part.payee())) {
                throw Refusal.malformed(
                        "parts has " + Refusal.quote(part.payee()) + " twice; give each payee one amount.");
            }
        }
    }
}
