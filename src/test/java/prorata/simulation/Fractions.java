package prorata.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;

/** The bounds on what {@code round=carry} leaves unposted. */
final class Fractions {
    /** The exact units of a row or a summary, less those posted for it. */
    record Rest(Import subject, Feed.Row row, String payees, BigDecimal units) {}

    private record Pool(Feed feed, Coin coin) {}

    private final Map<Pool, BigDecimal> byFeed = new HashMap<>();

    /** Less than a unit is left of each, and of each import. */
    void add(List<Rest> rests) {
        for (Rest rest : rests) {
            requireUnderAUnit(rest.units, rest.row.line());
            rest.subject.carried.merge(rest.row.coin(), rest.units, BigDecimal::add);
            byFeed.merge(new Pool(rest.subject.feed, rest.row.coin()), rest.units, BigDecimal::add);
        }
        rests.forEach(rest -> requireUnderAUnit(rest.subject.carried.get(rest.row.coin()), rest.subject.path()));
    }

    /** So it is of the rows that go to the same payees, and of the feed, unless an undo or late rows had left that more. */
    void requireFairFile(Import subject, List<Rest> rests) {
        Function<Rest, String> payees = rest -> rest.payees + " in " + rest.row.coin();
        rests.stream()
                .collect(Collectors.toMap(payees, Rest::units, BigDecimal::add))
                .forEach((whose, units) -> requireUnderAUnit(units, whose));
        subject.carried.forEach((coin, own) -> {
            BigDecimal feed = byFeed.get(new Pool(subject.feed, coin));
            if (feed.abs().compareTo(feed.subtract(own).abs()) > 0) {
                requireUnderAUnit(feed, "the feed's " + coin);
            }
        });
    }

    void giveBack(Import subject) {
        subject.carried.forEach(
                (coin, own) -> byFeed.merge(new Pool(subject.feed, coin), own.negate(), BigDecimal::add));
    }

    private static void requireUnderAUnit(BigDecimal units, String what) {
        assertThat(units.abs()).as("the units not posted of %s", what).isLessThan(BigDecimal.ONE);
    }
}
