package prorata.intake.salesfile;

import java.text.Normalizer;
import java.util.Currency;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import prorata.money.Asset;
import prorata.refusal.Code;
import prorata.refusal.Refusal;

/** Checks the sign beside an amount, so that euros are never posted as dollars. */
public final class CurrencySigns {
    /** Each currency's own sign, and those that several share. A class of its own, to be loaded only when a file has one. */
    private static final class Known {
        static final Map<String, Set<String>> CURRENCIES_BY_SIGN = collect();

        private static Map<String, Set<String>> collect() {
            Map<String, Set<String>> signs = new HashMap<>();
            for (Locale locale : Locale.getAvailableLocales()) {
                Currency currency = locale.getCountry().length() == 2 ? currencyOf(locale) : null;
                if (currency != null) {
                    Stream.of(currency.getSymbol(locale), currency.getSymbol(Locale.ROOT))
                            .forEach(sign -> signs.computeIfAbsent(fold(sign), unused -> new HashSet<>())
                                    .add(currency.getCurrencyCode()));
                }
            }
            return signs;
        }

        private static @Nullable Currency currencyOf(Locale locale) {
            try {
                return Currency.getInstance(locale);
            } catch (IllegalArgumentException notACountry) {
                return null;
            }
        }
    }

    private CurrencySigns() {}

    static void require(String sign, Asset asset) {
        if (!fits(sign, asset)) {
            throw new Refusal(
                    Code.INVALID_AMOUNT,
                    "The amount is marked " + sign + ", but its asset is " + asset.code()
                            + "; correct asset, or give asset_column.");
        }
    }

    /** A sign or code fits unless it is known to mean other currencies only. */
    public static boolean fits(String sign, Asset asset) {
        String currency = asset.currency();
        if (sign.isEmpty() || currency == null || sign.equals(asset.code()) || sign.equals(currency)) {
            return true;
        }
        Set<String> meant = sign.matches("[A-Z]{3}") ? Set.of(sign) : Known.CURRENCIES_BY_SIGN.get(fold(sign));
        return meant == null || meant.contains(currency);
    }

    private static String fold(String sign) {
        return Normalizer.normalize(sign, Normalizer.Form.NFKC).replace(".", "").toLowerCase(Locale.ROOT);
    }
}
