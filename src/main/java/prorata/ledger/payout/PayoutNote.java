package prorata.ledger.payout;

import org.jspecify.annotations.Nullable;
import prorata.ledger.journal.Annotated;
import prorata.refusal.Limits;

/**
 * What is known of a payout's change of state.
 *
 * @param reference the bank's or provider's
 */
public record PayoutNote(
        @Nullable String reference, @Nullable String reason) {
    public static final PayoutNote NONE = new PayoutNote(null, null);

    public PayoutNote {
        Limits.text("reference", reference, Annotated.MAX_REFERENCE);
        Limits.text("reason", reason, Annotated.MAX_MEMO);
    }

    public static PayoutNote because(String reason) {
        return new PayoutNote(null, reason);
    }

    @Nullable
    String describe() {
        return reference == null ? reason : "Reference " + reference + (reason == null ? "" : ": " + reason);
    }
}
