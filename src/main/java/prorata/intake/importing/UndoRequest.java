package prorata.intake.importing;

import prorata.ledger.journal.Annotated;
import prorata.refusal.Limits;

public record UndoRequest(String reason) {
    public UndoRequest {
        Limits.text("reason", reason, Annotated.MAX_MEMO);
    }
}
