package prorata.ledger.deal;

import java.math.BigDecimal;
import prorata.ledger.journal.Annotated;
import prorata.refusal.Limits;

/**
 * @param amount in the deal's asset; a negative one forgives
 * @param reason the deal's payee can read it
 */
public record ChargeRequest(BigDecimal amount, Charge.Kind kind, String reason) {
    public ChargeRequest {
        Limits.text("reason", reason, Annotated.MAX_MEMO);
    }
}
