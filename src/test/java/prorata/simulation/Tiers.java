package prorata.simulation;

import static prorata.simulation.Documents.object;

import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import tools.jackson.databind.node.ObjectNode;

/**
 * Other shares from certain totals on. A total is in tenths of a quantity, or in units of a currency's finest twin.
 *
 * @param coin the currency that counts by amount; null by quantity
 */
record Tiers(Coin coin, long opening, List<Step> steps) {
    record Step(long from, List<Version.Share> shares) {}

    ObjectNode json(long total) {
        return object(
                "by",
                coin == null ? "quantity" : "amount",
                "asset",
                coin,
                "opening",
                opening == 0 ? null : text(opening),
                "steps",
                steps.stream()
                        .map(step -> object("from", text(step.from), "shares", Version.Share.json(step.shares, total)))
                        .toList());
    }

    /** The terms for an entry that takes the total, short of the opening, from one figure to a higher one or the same. */
    Version.Terms between(Version.Terms base, long low, long high) {
        Map<Version.Share, Long> weights = new LinkedHashMap<>();
        // Nothing has the shares of the next unit.
        long measure = Math.max(1, high - low);
        long start = opening + low;
        for (int i = -1; i < steps.size(); i++) {
            long from = i < 0 ? start : Math.max(start, steps.get(i).from);
            long to = Math.min(start + measure, i + 1 < steps.size() ? steps.get(i + 1).from : Long.MAX_VALUE);
            List<Version.Share> shares = i < 0 ? base.shares() : steps.get(i).shares;
            if (to - from == measure) {
                return base.withShares(shares, base.total());
            }
            if (to > from) {
                shares.forEach(share -> weights.merge(share.weighing(0), share.weight() * (to - from), Long::sum));
            }
        }
        return base.withShares(Version.Share.weighing(weights), base.total() * measure);
    }

    /** With the opening. */
    BigDecimal reached(long total) {
        return BigDecimal.valueOf(
                opening + total, coin == null ? 1 : coin.twins().get(0).scale);
    }

    private String text(long total) {
        return coin == null ? BigDecimal.valueOf(total, 1).toPlainString() : coin.text(total / coin.inFinest());
    }
}
