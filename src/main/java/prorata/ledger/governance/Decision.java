package prorata.ledger.governance;

import prorata.ledger.journal.Annotated;
import prorata.refusal.Limits;

/** Why a version is rejected, or activated in an emergency. */
public record Decision(String reason) {
    public Decision {
        Limits.text("reason", reason, Annotated.MAX_MEMO);
    }
}
