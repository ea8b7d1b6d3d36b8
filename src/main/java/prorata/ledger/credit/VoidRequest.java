package prorata.ledger.credit;

import prorata.ledger.journal.Annotated;
import prorata.refusal.Limits;

public record VoidRequest(String reason) {
    public VoidRequest {
        Limits.text("reason", reason, Annotated.MAX_MEMO);
    }
}
