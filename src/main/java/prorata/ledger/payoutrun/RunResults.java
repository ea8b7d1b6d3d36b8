package prorata.ledger.payoutrun;

import java.util.List;
import org.jspecify.annotations.Nullable;
import prorata.ledger.payout.PayoutOutcome;
import prorata.platform.idempotency.Batch;
import prorata.platform.value.Id;
import prorata.refusal.Limits;

/** What the bank made of up to 1,000 of a run's payouts. */
public record RunResults(List<RunResult> results) {
    public record RunResult(
            Id payout,
            PayoutOutcome outcome,
            @Nullable String reference,
            @Nullable String reason) {}

    public RunResults {
        Limits.count("results", results, 1, Batch.MAX_ITEMS);
    }
}
