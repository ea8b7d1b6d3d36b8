package prorata.ledger.payoutrun;

import java.util.List;
import org.jspecify.annotations.Nullable;
import prorata.ledger.payout.PayoutNote;
import prorata.ledger.payout.PayoutOutcome;
import prorata.platform.idempotency.Batch;
import prorata.platform.value.Id;
import prorata.refusal.Limits;
import prorata.refusal.Refusal;

/** What the bank made of up to 1,000 of a run's payouts. */
public record RunResults(List<RunResult> results) {
    /** It names its payout by id, by provider key, or by both. */
    public record RunResult(
            @Nullable Id payout,
            PayoutOutcome outcome,
            @Nullable String reference,
            @Nullable String reason,
            @Nullable String providerKey) {
        public RunResult {
            if (payout == null && providerKey == null) {
                throw Refusal.malformed("Give payout or provider_key.");
            }
        }

        public static RunResult of(@Nullable Id payout, PayoutOutcome outcome, PayoutNote note) {
            return new RunResult(payout, outcome, note.reference(), note.reason(), note.providerKey());
        }

        PayoutNote note() {
            return new PayoutNote(reference, reason, providerKey);
        }
    }

    public RunResults {
        Limits.count("results", results, 1, Batch.MAX_ITEMS);
    }
}
