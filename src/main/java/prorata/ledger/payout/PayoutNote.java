package prorata.ledger.payout;

import org.jspecify.annotations.Nullable;
import prorata.ledger.journal.Annotated;
import prorata.platform.workflow.HistoryEvent;
import prorata.refusal.Limits;

/**
 * What is known of a payout's change of state.
 *
 * @param reference the bank's or provider's
 * @param providerKey of the attempt that this is about
 */
public record PayoutNote(
        @Nullable String reference,
        @Nullable String reason,
        @Nullable String providerKey) {
    public static final PayoutNote NONE = new PayoutNote(null, null, null);
    private static final String REFERENCE = "Reference ";

    public PayoutNote {
        Limits.text("reference", reference, Annotated.MAX_REFERENCE);
        Limits.text("reason", reason, Annotated.MAX_MEMO);
        Limits.text("provider_key", providerKey, Annotated.MAX_REFERENCE);
    }

    public static PayoutNote because(String reason) {
        return new PayoutNote(null, reason, null);
    }

    /** For the payout's history. {@link #hasReferenceOf} reads stored ones, so the form never changes. */
    @Nullable
    String describe() {
        return reference == null ? reason : REFERENCE + reference + (reason == null ? "" : ": " + reason);
    }

    boolean hasReferenceOf(HistoryEvent event) {
        return reference != null && (event.detail() + ": ").startsWith(REFERENCE + reference + ": ");
    }
}
