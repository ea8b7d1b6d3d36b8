package prorata.ledger.merge;

import prorata.ledger.journal.Annotated;
import prorata.platform.value.Name;
import prorata.refusal.Limits;

/** @param into the payee who remains, with their own details */
public record MergeRequest(Name into, String reason) {
    public MergeRequest {
        Limits.text("reason", reason, Annotated.MAX_MEMO);
    }
}
