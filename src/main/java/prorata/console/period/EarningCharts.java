package prorata.console.period;

import java.math.BigDecimal;
import java.util.List;
import org.jspecify.annotations.Nullable;
import prorata.console.overview.RevenueChart;

/**
 * A payee's earnings in one currency, less refunds and with corrections.
 *
 * @param asset the finest that counts towards it, by which amounts are shown
 * @param months null if none has a month
 */
record EarningCharts(
        String currency,
        String asset,
        BigDecimal net,
        @Nullable RevenueChart months,
        Ranking items,
        Ranking channels) {
    /**
     * @param others how many are not among the leaders
     * @param rest what those came to
     */
    record Ranking(List<Ranked> leaders, int others, BigDecimal rest) {}

    /** @param length of its bar, in thousandths of the longest */
    record Ranked(String label, @Nullable String detail, BigDecimal net, int length) {}
}
