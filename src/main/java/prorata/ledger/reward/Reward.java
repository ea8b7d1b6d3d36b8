package prorata.ledger.reward;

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
 * @param payees how many get a share greater than zero
 * @param parts in a dry run, the shares
 */
public record Reward(
        Id id,
        State state,
        Name program,
        Name period,
        String asset,
        BigDecimal amount,
        BigDecimal paid,
        int payees,
        String source,
        @Nullable List<RewardPart> parts,
        @JsonUnwrapped Origin origin,
        Instant recordedAt)
        implements Movement {
    public enum State {
        PAYING,
        COMPLETED
    }

    public record RewardPart(Name payee, BigDecimal amount) {}

    Reward showing(List<RewardPart> shares) {
        return new Reward(id, state, program, period, asset, amount, paid, payees, source, shares, origin, recordedAt);
    }
}
