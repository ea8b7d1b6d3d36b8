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
    /** A refund that strays this far from its sale's proportions was divided by choice. */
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
        add(coin, portions, sign);
        requireOddUnitsToThoseOwedMost(coin, portions, sign);
    }

    /** A sale's own refund is not divided by what is owed, but counts towards it; unless it strays so far that it was chosen. */
    void noteRefund(Sale sale, Map<String, Long> taken, int sign) {
        if (sale.basis.version().roundsByPayee()) {
            boolean everRestated = sale.first != null;
            note(sale, everRestated ? books.byCurrentPayee(taken) : taken, everRestated, sign);
        }
    }

    /** Counts what is left of an entry as a whole, or with -1 takes it out. */
    void noteHoldings(Divided entry, int sign) {
        if (entry.basis.version().roundsByPayee()) {
            note(entry, books.byCurrentPayee(entry.holdings()), true, sign * entry.sign());
        }
    }

    private void note(Divided entry, Map<String, Long> units, boolean byPresentPayee, int sign) {
        long total = units.values().stream().mapToLong(Long::longValue).sum();
        Map<String, BigDecimal> exact = new HashMap<>();
        entry.basis
                .exactByName()
                .forEach((name, part) ->
                        exact.merge(byPresentPayee ? books.current(name) : name, part, BigDecimal::add));
        BigDecimal most = BOUND.max(BigDecimal.valueOf(entry.basis.split().size() - exact.size() + 1L));
        units.keySet().forEach(name -> exact.putIfAbsent(name, BigDecimal.ZERO));
        List<Portion> portions = exact.entrySet().stream()
                .map(part -> new Portion(
                        part.getKey(),
                        partOf(part.getValue(), total, entry.units()),
                        units.getOrDefault(part.getKey(), 0L),
                        1))
                .toList();
        if (portions.stream()
                .allMatch(portion -> portion.shortfall().abs().add(TIE).compareTo(most) < 0)) {
            add(entry.coin, portions, sign);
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

    /** Call it once the split is counted. Nobody who was rounded down may be owed more than one rounded up was without that unit. */
    private void requireOddUnitsToThoseOwedMost(Coin coin, List<Portion> portions, int sign) {
        for (Portion up : portions) {
            for (Portion down : portions) {
                if (up.shortfall().signum() < 0 && down.shortfall().signum() > 0) {
                    assertThat(claim(coin, up, sign).add(BigDecimal.ONE).add(TIE))
                            .as("the claim of %s to the odd unit, against that of %s", up, down)
                            .isGreaterThan(claim(coin, down, sign));
                    books.reached.addIf(
                            fraction(up).compareTo(fraction(down)) < 0, Milestone.ODD_UNIT_DECIDED_BY_A_PAYEES_CARRY);
                }
            }
        }
    }

    private BigDecimal claim(Coin coin, Portion portion, int sign) {
        return owed(portion.payee, coin).multiply(BigDecimal.valueOf(sign));
    }

    private static BigDecimal fraction(Portion portion) {
        return portion.exact.remainder(BigDecimal.ONE);
    }

    private BigDecimal owed(String payee, Coin coin) {
        return owed.getOrDefault(new Key(payee, coin), BigDecimal.ZERO);
    }
}
