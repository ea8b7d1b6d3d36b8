package prorata.ledger.clawback;

import java.math.BigDecimal;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import prorata.ledger.governance.Roles;
import prorata.ledger.journal.Annotated;
import prorata.platform.value.Id;
import prorata.platform.value.Metadata;
import prorata.platform.value.Name;
import prorata.refusal.Limits;
import prorata.refusal.Refusal;

/** Either a {@code distribution}, whole or for an {@code amount}; or, with no known sale, a rule, asset and amount. */
public record ClawbackRequest(
        @Nullable Id distribution,
        @Nullable Name rule,
        @Nullable String asset,
        @Nullable BigDecimal amount,
        @Nullable Roles roles,
        String reason,
        @Nullable String reference,
        @Nullable String memo,
        @Nullable Metadata metadata,
        @Nullable Instant occurredAt)
        implements Annotated {
    public ClawbackRequest {
        Limits.text("reason", reason, MAX_MEMO);
        if (distribution != null && (rule != null || asset != null || roles != null)) {
            throw Refusal.malformed("With distribution, leave out rule, asset and roles: they are the sale's.");
        }
        if (distribution == null && (rule == null || asset == null || amount == null)) {
            throw Refusal.malformed("Give distribution, or else rule, asset and amount.");
        }
    }
}
