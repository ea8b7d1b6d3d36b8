package prorata.ledger.payout;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;
import prorata.ledger.payee.PayTo;
import prorata.ledger.payee.Recipient;
import prorata.platform.value.Id;
import prorata.platform.value.Name;

/**
 * A payout as a bank's file needs it, with the whole account number.
 *
 * @param amount what is sent, with the currency's own decimals
 */
public record Payment(
        Id payout,
        Name payee,
        Recipient recipient,
        BigDecimal amount,
        String currency,
        String providerKey,
        @Nullable String reference) {
    /** The payee's name, or else their id. */
    public String name() {
        return recipient.name() == null ? payee.value() : recipient.name();
    }

    /** For a payment of a run by rail, which always has them. */
    public PayTo payTo() {
        return requireNonNull(recipient.payTo());
    }

    /** What the payee is told. */
    public String remittance() {
        return reference == null ? "Payout " + payout : reference;
    }
}
