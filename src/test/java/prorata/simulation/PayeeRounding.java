package prorata.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Rounding by payee. The model reads from the server who got the odd units, and holds that against each payee's exact
 * share, which it keeps to twice as many decimals.
 */
final class PayeeRounding {
    static final int DECIMALS = 30;
    private static final BigDecimal BOUND = BigDecimal.valueOf(2);
    /** Payees who are owed this nearly the same are tied, and either may get the unit. */
    private static final BigDecimal TIE = new BigDecimal("1e-10");

    /**
     * What a payee got of a split.
     *
     * @param shares how many of them it is the sum of
     */
    record Portion(String payee, BigDecimal exact, long units, int shares) {
        BigDecimal shortfall() {
            return exact.subtract(BigDecimal.valueOf(units));
        }

        Portion plus(Portion other) {
            return new Portion(payee, exact.add(other.exact), units + other.units, shares + other.shares);
        }
    }

    private record Key(String payee, Coin coin) {}

    private final Books books;
    /** Exact shares less what was given for them. */
    private final Map<Key, BigDecimal> owed = new HashMap<>();

    PayeeRounding(Books books) {
        this.books = books;
    }

    static BigDecimal partOf(BigDecimal amount, long weight, long total) {
        return amount.multiply(BigDecimal.valueOf(weight))
                .divide(BigDecimal.valueOf(total), DECIMALS, RoundingMode.HALF_EVEN);
    }

    /** @param sign 1 for a sale, and -1 for a refund with no known sale */
    void accept(Coin coin, List<Portion> portions, int sign) {
        for (Portion portion : portions) {
            assertThat(portion.shortfall().abs())
                    .as("how far from exact %s is", portion)
                    .isLessThan(BigDecimal.valueOf(portion.shares));
        }
        if (portions.stream().map(Portion::payee).distinct().count()
                == portions.stream().mapToInt(Portion::shares).sum()) {
            requireOddUnitsToThoseOwedMost(coin, portions, sign);
        }
        Map<String, BigDecimal> before = new HashMap<>();
        portions.forEach(
                portion -> before.put(portion.payee, owed(portion.payee, coin).abs()));
        add(coin, portions, sign);
        // A merge, or a sale's own refund, may have left them further out; no split may.
        before.forEach((payee, earlier) -> assertThat(owed(payee, coin).abs())
                .as("how far %s is from their exact share in %s", payee, coin)
                .isLessThanOrEqualTo(BOUND.max(earlier)));
    }

    /** A sale's own refund is not divided by what is owed, but counts towards it; unless it strays so far that it was chosen. */
    void noteRefund(Sale sale, Map<String, Long> taken, int sign) {
        if (!sale.version.roundsByPayee()) {
            return;
        }
        long total = taken.values().stream().mapToLong(Long::longValue).sum();
        List<Portion> portions = sale.exactByName().entrySet().stream()
                .map(part -> new Portion(
                        part.getKey(),
                        partOf(part.getValue(), total, sale.units()),
                        taken.getOrDefault(part.getKey(), 0L),
                        1))
                .toList();
        BigDecimal most = BOUND.max(BigDecimal.valueOf(sale.lines.size() - portions.size() + 1L));
        if (portions.stream()
                .allMatch(portion -> portion.shortfall().abs().add(TIE).compareTo(most) < 0)) {
            add(sale.coin, portions, sign);
        }
    }

    void add(Coin coin, List<Portion> portions, int sign) {
        for (Portion portion : portions) {
            owed.merge(
                    new Key(books.current(portion.payee), coin),
                    portion.shortfall().multiply(BigDecimal.valueOf(sign)),
                    BigDecimal::add);
        }
    }

    void merge(String old, String into) {
        for (Coin coin : Coin.values()) {
            owed.merge(new Key(into, coin), owed(old, coin), BigDecimal::add);
            owed.remove(new Key(old, coin));
        }
    }

    private void requireOddUnitsToThoseOwedMost(Coin coin, List<Portion> portions, int sign) {
        for (Portion up : portions) {
            for (Portion down : portions) {
                if (up.shortfall().signum() < 0 && down.shortfall().signum() > 0) {
                    assertThat(claim(coin, up, sign).add(TIE))
                            .as("the claim of %s to the odd unit, against that of %s", up, down)
                            .isGreaterThan(claim(coin, down, sign));
                    books.reached.addIf(
                            fraction(up).compareTo(fraction(down)) < 0, Milestone.ODD_UNIT_DECIDED_BY_A_PAYEES_CARRY);
                }
            }
        }
    }

    private BigDecimal claim(Coin coin, Portion portion, int sign) {
        return owed(portion.payee, coin).multiply(BigDecimal.valueOf(sign)).add(fraction(portion));
    }

    private static BigDecimal fraction(Portion portion) {
        return portion.exact.remainder(BigDecimal.ONE);
    }

    private BigDecimal owed(String payee, Coin coin) {
        return owed.getOrDefault(new Key(payee, coin), BigDecimal.ZERO);
    }
}
