package prorata.platform.organisation;

import org.jspecify.annotations.Nullable;
import prorata.platform.bank.BankDetails;

/** The account that SEPA files pay from. */
public record SepaAccount(String iban, @Nullable String bic) {
    SepaAccount checked() {
        return new SepaAccount(BankDetails.iban("sepa.iban", iban), BankDetails.bic("sepa.bic", bic));
    }

    @Override
    public String toString() {
        return BankDetails.mask(iban) + (bic == null ? "" : " at " + bic);
    }
}
