package prorata.intake.sheet;

import prorata.ledger.payee.PayeeChanges;
import prorata.platform.value.Name;

/**
 * A row of a sheet of payees' details.
 *
 * @param details all but the payment details, which depend on those that the payee has
 */
record PayeeLine(long row, Name payee, PayeeChanges details, PaymentCells payment) {
    boolean saysTheSameAs(PayeeLine other) {
        return details.equals(other.details) && payment.equals(other.payment);
    }

    boolean saysNothing() {
        return details.equals(PayeeChanges.ofDetails(null, null, null, null)) && payment.equals(PaymentCells.NONE);
    }
}
