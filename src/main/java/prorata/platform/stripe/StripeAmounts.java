package prorata.platform.stripe;

import java.math.BigDecimal;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;

/** Stripe counts in units of its own. They are not ISO 4217's for ISK and UGX, which keep two decimals, or MGA, which has none. */
public final class StripeAmounts {
    private static final Set<String> NO_DECIMALS = Set.of(
            "BIF", "CLP", "DJF", "GNF", "JPY", "KMF", "KRW", "MGA", "PYG", "RWF", "VND", "VUV", "XAF", "XOF", "XPF");
    private static final Set<String> THREE_DECIMALS = Set.of("BHD", "JOD", "KWD", "OMR", "TND");

    private StripeAmounts() {}

    /** Stripe writes currencies in lower case. */
    public static String code(String currency) {
        return currency.toUpperCase(Locale.ROOT);
    }

    public static BigDecimal amount(long units, String currency) {
        return BigDecimal.valueOf(units, scale(code(currency)));
    }

    /** Empty if Stripe's units cannot express it. */
    public static Optional<Long> units(BigDecimal amount, String currency) {
        try {
            return Optional.of(amount.movePointRight(scale(code(currency))).longValueExact());
        } catch (ArithmeticException inexact) {
            return Optional.empty();
        }
    }

    private static int scale(String code) {
        if (NO_DECIMALS.contains(code)) {
            return 0;
        }
        return THREE_DECIMALS.contains(code) ? 3 : 2;
    }
}
