package prorata.ledger.escrow;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.math.BigDecimal;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import prorata.ledger.governance.Roles;
import prorata.ledger.journal.Account;
import prorata.ledger.journal.Movement;
import prorata.ledger.journal.Origin;
import prorata.platform.events.EventType;
import prorata.platform.value.Id;
import prorata.platform.value.Name;

/** @param distribution the one that its release made, if it has a rule */
public record Escrow(
        Id id,
        State state,
        String asset,
        BigDecimal amount,
        BigDecimal released,
        Name from,
        @Nullable Name to,
        @Nullable Name rule,
        @Nullable Roles roles,
        @Nullable Instant expiresAt,
        @Nullable Id distribution,
        @JsonUnwrapped Origin origin,
        Instant recordedAt)
        implements Movement {
    public enum State {
        HELD(EventType.ESCROW_HELD),
        RELEASED(EventType.ESCROW_RELEASED),
        CANCELLED(EventType.ESCROW_CANCELLED),
        EXPIRED(EventType.ESCROW_EXPIRED);

        final EventType event;

        State(EventType event) {
            this.event = event;
        }
    }

    Account funder() {
        return new Account(from.value());
    }
}
