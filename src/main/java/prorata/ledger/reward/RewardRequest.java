package prorata.ledger.reward;

import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import prorata.ledger.journal.Annotated;
import prorata.platform.value.Metadata;
import prorata.platform.value.Name;
import prorata.refusal.Code;
import prorata.refusal.Limits;
import prorata.refusal.Refusal;

/** @param hold of the earnings; 48 hours by default */
record RewardRequest(
        Name program,
        Name period,
        String asset,
        BigDecimal amount,
        @Nullable Name source,
        List<Score> scores,
        @Nullable Duration hold,
        @Nullable String reference,
        @Nullable String memo,
        @Nullable Metadata metadata,
        @Nullable Instant occurredAt)
        implements Annotated {
    static final int MAX_PAYEES = 100_000;
    static final int MAX_BYTES = 16 << 20;

    record Score(Name payee, BigDecimal score) {
        private static final int MAX_DIGITS = 18;

        Score {
            if (score.signum() < 0 || score.scale() > MAX_DIGITS || score.precision() - score.scale() > MAX_DIGITS) {
                throw new Refusal(
                        Code.INVALID_AMOUNT,
                        "score must be zero or more, with at most " + MAX_DIGITS + " digits each side of the point.");
            }
        }
    }

    RewardRequest {
        Limits.count("scores", scores, 1, MAX_PAYEES);
        Set<Name> seen = new HashSet<>();
        for (Score score : scores) {
            if (!seen.add(score.payee())) {
                throw Refusal.malformed(
                        "scores has " + Refusal.quote(score.payee()) + " twice; give each payee one score.");
            }
        }
        if (scores.stream().allMatch(score -> score.score().signum() == 0)) {
            throw new Refusal(Code.INVALID_AMOUNT, "scores are all zero, so there is nothing to divide the pool by.");
        }
    }
}
