package prorata.ledger.distribution;

import static java.util.Objects.requireNonNullElse;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What one rule has sold, net of refunds, by asset. */
public record RuleTotal(Map<String, Count> byAsset) {
    public static final RuleTotal NONE = new RuleTotal(Map.of());

    /** Negative for a refund. */
    public record Count(long units, BigDecimal quantity) {
        /** @param quantity null counts as one */
        public static Count of(long units, @Nullable BigDecimal quantity) {
            return new Count(units, requireNonNullElse(quantity, BigDecimal.ONE));
        }

        /** What refunds leave of a sale. They take its quantity in proportion, rounded down to its own last digit. */
        public Count less(long refunded) {
            int digits = Math.max(0, quantity.stripTrailingZeros().scale());
            return new Count(
                    units - refunded,
                    quantity.subtract(quantity.multiply(BigDecimal.valueOf(refunded))
                            .divide(BigDecimal.valueOf(units), digits, RoundingMode.DOWN)));
        }

        public Count plus(Count other) {
            return new Count(Math.addExact(units, other.units), quantity.add(other.quantity));
        }

        public Count negate() {
            return new Count(-units, quantity.negate());
        }
    }

    public RuleTotal plus(String asset, Count count) {
        Map<String, Count> sums = new HashMap<>(byAsset);
        sums.merge(asset, count, Count::plus);
        return new RuleTotal(sums);
    }
}
