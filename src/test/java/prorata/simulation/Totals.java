package prorata.simulation;

import java.math.BigDecimal;
import java.util.HashMap;
import java.util.Map;

/** Each rule's running totals, over all its versions. */
final class Totals {
    /** @param currency its finest twin; null for the quantity, in tenths */
    private record Key(String rule, Coin currency) {}

    private final Map<Key, Long> totals = new HashMap<>();
    private final Map<Divided, Long> standing = new HashMap<>();

    /** @param coin null for the quantity */
    long of(String rule, Coin coin) {
        return totals.getOrDefault(key(rule, coin), 0L);
    }

    /** The version as it splits the next entry. */
    Version blend(Version version, Coin coin, long units, BigDecimal quantity, int sign) {
        Tiers tiers = version.terms.tiers();
        if (tiers == null) {
            return version;
        }
        long measure = tiers.coin() == null
                ? tenths(quantity)
                : tiers.coin().twins().contains(coin) ? units * coin.inFinest() : 0;
        long low = of(version.name, tiers.coin()) - (sign < 0 ? measure : 0);
        return new Version(version.name, version.number, tiers.between(version.terms, low, low + measure), null, null);
    }

    /** That many more units of the entry stand. */
    void count(Divided entry, long units) {
        String rule = entry.rule;
        long after = standing.merge(entry, units, Long::sum);
        totals.merge(key(rule, entry.coin), entry.sign() * units * entry.coin.inFinest(), Long::sum);
        totals.merge(
                key(rule, null),
                entry.sign() * (quantityLeft(entry, after) - quantityLeft(entry, after - units)),
                Long::sum);
    }

    /** What has been refunded is rounded down to the quantity's last digit. */
    private static long quantityLeft(Divided entry, long unitsLeft) {
        long whole = tenths(entry.quantity);
        long digit = whole % 10 == 0 ? 10 : 1;
        return whole - whole * (entry.units() - unitsLeft) / entry.units() / digit * digit;
    }

    private static long tenths(BigDecimal quantity) {
        return quantity == null ? 10 : quantity.movePointRight(1).longValueExact();
    }

    private static Key key(String rule, Coin coin) {
        return new Key(rule, coin == null ? null : coin.twins().get(0));
    }
}
