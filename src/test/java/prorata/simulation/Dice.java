package prorata.simulation;

import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Random;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Stream;

/** Every choice of a run, from its seed. Few names, small amounts and round times make collisions and ties common. */
final class Dice implements Lasting {
    static final List<String> ACCOUNTS = List.of("world", "world:bank", "till", "buyer 1", "Zoë/wallet");
    private static final List<Duration> SPANS = Stream.of(
                    "PT0.000001S", "PT1S", "PT30S", "PT1M", "PT10M", "PT1H", "PT1H", "PT12H", "P1D", "P2D")
            .map(Duration::parse)
            .toList();

    /** Every payee's name, in order of code point as lists give them. */
    final SortedSet<String> everyone = new TreeSet<>();

    private final Random random;
    private List<String> usual = List.of();

    Dice(long seed) {
        random = new Random(seed);
    }

    int below(int bound) {
        return random.nextInt(bound);
    }

    long upTo(long most) {
        return random.nextLong(Math.max(1, most)) + 1;
    }

    boolean percent(int chance) {
        return below(100) < chance;
    }

    <T> T pick(List<T> choices) {
        return choices.get(below(choices.size()));
    }

    /** The value, or null. */
    <T> T maybe(int chance, T value) {
        return percent(chance) ? value : null;
    }

    void favour(List<String> payees) {
        usual = payees;
    }

    /** Now and then, one who may have been merged. */
    String payee() {
        return pick(percent(85) ? usual : List.copyOf(everyone));
    }

    /** Mostly none. */
    String reference() {
        return maybe(30, "order " + below(1000));
    }

    /** Now and then, one that no caller may name. */
    String account() {
        return percent(2) ? pick(List.of("payees:ada:available", "world:payouts", "escrows:1")) : pick(ACCOUNTS);
    }

    Coin coin() {
        return pick(List.of(Coin.USD, Coin.USD, Coin.JPY, Coin.ROYALTY));
    }

    Duration span() {
        return pick(SPANS);
    }

    Amount amount(Coin coin) {
        if (percent(2)) {
            return percent(50)
                    ? Amount.of(coin, -below(2))
                    : new Amount(1, BigDecimal.valueOf(11, coin.scale + 1).toPlainString(), "excess_precision");
        }
        return Amount.of(coin, upTo(pick(List.of(3L, 100L, 10_000L, 100_000L))));
    }

    /** Mostly a part of a limit; sometimes all of it, or one unit more. */
    Amount near(Coin coin, long limit) {
        return Amount.of(coin, percent(25) ? limit + below(2) : upTo(limit));
    }

    /** Mostly none, which means now; sometimes in the past, and seldom in the future. */
    Instant occurredAt(Instant now) {
        return percent(80) ? null : now.minus(span().multipliedBy(below(12) - 1));
    }

    /** Mostly some days ago, and now and then before all sales. */
    Instant restateFrom(Instant now) {
        return now.minus(Duration.ofHours(upTo(percent(10) ? 1_000 : 150)));
    }

    /** Mostly none. */
    BigDecimal quantity() {
        return maybe(35, new BigDecimal(pick(List.of("1", "2", "3", "7", "2.5"))));
    }

    /** Mostly in the future. */
    Instant expiry(Instant now) {
        return percent(20) ? null : now.plus(span().multipliedBy(below(20)));
    }
}
