package prorata.ledger.distribution;

import java.math.BigDecimal;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import prorata.ledger.governance.Roles;
import prorata.ledger.journal.Annotated;
import prorata.platform.value.Metadata;
import prorata.platform.value.Name;
import prorata.refusal.Refusal;

/**
 * @param rule the rule's name
 * @param item instead of a rule, the id or an alias of what was sold
 * @param source the account that the money comes from; {@code world} by default
 * @param payer instead of a source, the payee whose credits pay
 */
public record DistributionRequest(
        @Nullable Name rule,
        @Nullable Name item,
        @Nullable BigDecimal quantity,
        @Nullable String channel,
        String asset,
        BigDecimal amount,
        @Nullable Roles roles,
        @Nullable Name source,
        @Nullable Name payer,
        @Nullable String reference,
        @Nullable String memo,
        @Nullable Metadata metadata,
        @Nullable Instant occurredAt)
        implements Annotated {
    public DistributionRequest {
        if (rule == null && item == null) {
            throw Refusal.malformed("rule is required, or else item.");
        }
        if (rule != null && item != null) {
            throw Refusal.malformed("Give rule or item, not both.");
        }
        if (source != null && payer != null) {
            throw Refusal.malformed("Give source or payer, not both.");
        }
    }

    /** A sale whose money comes from the world. */
    public static DistributionRequest of(
            Name rule, String asset, BigDecimal amount, @Nullable Roles roles, Annotated notes) {
        return of(rule, Sold.UNSAID, asset, amount, roles, notes);
    }

    /** @param rule null if what was sold is an item */
    public static DistributionRequest of(
            @Nullable Name rule, Sold sold, String asset, BigDecimal amount, @Nullable Roles roles, Annotated notes) {
        return new DistributionRequest(
                rule,
                sold.item(),
                sold.quantity(),
                sold.channel(),
                asset,
                amount,
                roles,
                null,
                null,
                notes.reference(),
                notes.memo(),
                notes.metadata(),
                notes.occurredAt());
    }

    Sold sold() {
        return new Sold(item, quantity, channel);
    }
}
