package prorata.ledger.governance;

import java.math.BigDecimal;
import prorata.platform.value.Name;

/** A fixed amount that comes off each sale in that asset before the shares. */
public record Fee(Name payee, String asset, BigDecimal amount) {
    public String describe() {
        return "a fee of " + amount.toPlainString() + " " + asset + " to " + payee;
    }
}
