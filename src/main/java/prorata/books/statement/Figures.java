package prorata.books.statement;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Collection;

/** Writes amounts with one number of decimals, so that a column lines up. Nothing is ever rounded. */
record Figures(int decimals) {
    private static final int CENTS = 2;

    /** As many decimals as the finest of them needs, and cents for an asset that has cents. */
    static Figures fitting(Collection<BigDecimal> amounts) {
        return new Figures(amounts.stream().mapToInt(Figures::needed).max().orElse(0));
    }

    /** For an amount that stands alone. */
    static String brief(BigDecimal amount) {
        return new Figures(needed(amount)).show(amount);
    }

    static String count(BigDecimal quantity) {
        return new Figures(Math.max(0, quantity.stripTrailingZeros().scale())).show(quantity);
    }

    String show(BigDecimal amount) {
        StringBuilder digits = new StringBuilder(amount.abs()
                .setScale(Math.max(decimals, amount.stripTrailingZeros().scale()), RoundingMode.UNNECESSARY)
                .toPlainString());
        int point = digits.indexOf(".");
        for (int at = (point < 0 ? digits.length() : point) - 3; at > 0; at -= 3) {
            digits.insert(at, ',');
        }
        return amount.signum() < 0 ? "−" + digits : digits.toString();
    }

    private static int needed(BigDecimal amount) {
        // Three is the most that a currency has, as the dinar does. More is a fine asset.
        int usual = amount.scale() > 3 ? CENTS : Math.max(0, amount.scale());
        return Math.max(usual, amount.stripTrailingZeros().scale());
    }
}
