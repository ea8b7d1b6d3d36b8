package prorata.ledger.payoutrun;

import java.math.BigDecimal;
import prorata.platform.value.Name;

/** A payee with money available, whom a run does not pay. */
public record LeftOut(Name payee, Reason reason, BigDecimal available) {
    public enum Reason {
        HOUSE,
        FROZEN,
        /** The run has a rail, and they have no {@code pay_to}. */
        NO_PAY_TO,
        /** Their {@code pay_to} has another rail; or the run has none, and they have no {@code destination}. */
        OTHER_RAIL,
        /** Nothing of their statement is unpaid. */
        STATEMENT_PAID,
        /** Or no more than the fee. */
        BELOW_MINIMUM,
        /** More than one payment on the rail can be. */
        ABOVE_MAXIMUM
    }
}
