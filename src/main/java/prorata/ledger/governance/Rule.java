package prorata.ledger.governance;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import prorata.platform.value.Id;
import prorata.platform.value.Name;
import prorata.platform.value.Resource;

/**
 * One version of a rule.
 *
 * @param baseVersion the one that was in force when this was proposed
 * @param activatesAt when it came into force, or is due to
 * @param decidedBy who rejected it, or activated it in an emergency, for {@code reason}
 */
public record Rule(
        Id id,
        Name name,
        int version,
        State state,
        @JsonUnwrapped Terms terms,
        @Nullable Integer baseVersion,
        @Nullable Instant effectiveAt,
        Name proposedBy,
        Instant proposedAt,
        List<Approval> approvals,
        @Nullable Instant activatesAt,
        @Nullable Instant supersededAt,
        @Nullable Name decidedBy,
        @Nullable String reason)
        implements Resource {
    public enum State {
        PROPOSED,
        APPROVED,
        ACTIVE,
        SUPERSEDED,
        REJECTED,
        /** Made for an item, whose versions say when it applies. */
        CATALOGUE
    }

    public record Approval(Name principal, Instant approvedAt) {}

    /** Whether it may still be rejected or come into force. */
    public boolean isOpen() {
        return state == State.PROPOSED || state == State.APPROVED;
    }

    String describe() {
        return "version " + version + " of " + name;
    }
}
