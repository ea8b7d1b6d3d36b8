package prorata.ledger.restatement;

import java.math.BigDecimal;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import prorata.platform.value.Id;
import prorata.platform.value.Name;
import prorata.platform.value.Resource;

/**
 * A pass over the posted sales. One of {@code ruleId}, {@code change} and {@code undoneImport} says why.
 *
 * @param restateFrom the time from which the rule's version or the catalogue change applies
 * @param lastEntry how far through the journal it has come
 * @param restated the sales, and refunds with no known sale, that it has split anew
 * @param corrections how many of those moved money
 * @param refused how many more were left as they were, because the new splits cannot take them
 * @param refusal the first such cause
 */
public record Restatement(
        Id id,
        RestatementState state,
        @Nullable Id ruleId,
        @Nullable Id change,
        @Nullable Id undoneImport,
        @Nullable Instant restateFrom,
        Id lastEntry,
        long restated,
        long corrections,
        long refused,
        @Nullable String refusal,
        Instant createdAt,
        @Nullable Instant finishedAt)
        implements Resource {
    public enum RestatementState {
        RUNNING,
        COMPLETED
    }

    /** What its corrections have given a payee, or if negative taken. */
    public record PayeeCorrection(Name payee, String asset, BigDecimal amount) {}
}
