package prorata.ledger.escrow;

import java.math.BigDecimal;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import prorata.ledger.governance.Roles;
import prorata.ledger.journal.Annotated;
import prorata.platform.value.Metadata;
import prorata.platform.value.Name;
import prorata.refusal.Refusal;

/** A release pays {@code to}, or else splits the money under {@code rule}. */
record EscrowRequest(
        String asset,
        BigDecimal amount,
        Name from,
        @Nullable Name to,
        @Nullable Name rule,
        @Nullable Roles roles,
        @Nullable Instant expiresAt,
        @Nullable String reference,
        @Nullable String memo,
        @Nullable Metadata metadata,
        @Nullable Instant occurredAt)
        implements Annotated {
    EscrowRequest {
        if ((to == null) == (rule == null)) {
            throw Refusal.malformed("Give either to or rule, and not both.");
        }
        if (roles != null && rule == null) {
            throw Refusal.malformed("roles is only for an escrow with a rule; leave it out.");
        }
    }
}
