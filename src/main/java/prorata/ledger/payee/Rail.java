package prorata.ledger.payee;

import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;
import prorata.money.Asset;
import prorata.platform.bank.BankDetails;
import prorata.platform.value.Words;

/** A way for money to reach a payee. */
public enum Rail {
    SEPA("EUR", "999999999.99"),
    ACH("USD", "99999999.99"),
    PAYPAL(null, null),
    /** Any other bank's upload. */
    BANK(null, null),
    STRIPE(null, null);

    private final @Nullable String onlyCurrency;
    private final @Nullable BigDecimal largest;

    Rail(@Nullable String onlyCurrency, @Nullable String largest) {
        this.onlyCurrency = onlyCurrency;
        this.largest = largest == null ? null : new BigDecimal(largest);
    }

    public boolean carries(Asset asset) {
        return this == BANK
                || (asset.currency() != null && (onlyCurrency == null || onlyCurrency.equals(asset.currency())));
    }

    public void requireCarries(Asset asset) {
        if (!carries(asset)) {
            throw BankDetails.invalid("The rail " + Words.of(this) + " pays only "
                    + (onlyCurrency == null ? "currencies" : onlyCurrency) + ", and not " + asset.code() + ".");
        }
    }

    /** Whether its format has room for one payment of this much. */
    public boolean holds(BigDecimal amount) {
        return largest == null || amount.compareTo(largest) <= 0;
    }
}
