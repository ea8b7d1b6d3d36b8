package prorata.books.summary;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.EnumMap;
import java.util.Map;
import prorata.books.statement.StatedBalance;

/**
 * One currency's exact sums over the periods so far, with debits positive. An entry is the difference of two of these,
 * each rounded. So a fraction of a cent is carried on to the next period, and no account drifts.
 */
final class RunningTotals {
    private final Map<SummaryLine, BigDecimal> exact = new EnumMap<>(SummaryLine.class);
    private final int scale;
    private Map<SummaryLine, BigDecimal> posted = Map.of();
    private BigDecimal openings = BigDecimal.ZERO;
    private BigDecimal lastClosings = BigDecimal.ZERO;
    private BigDecimal closings = BigDecimal.ZERO;

    RunningTotals(int scale) {
        this.scale = scale;
    }

    /** What the business pays, repays or adjusts to itself is no gain or loss, so only its income counts. */
    void addHouse(StatedBalance balance) {
        add(SummaryLine.INCOME, income(balance));
        add(SummaryLine.HOUSE_SHARE, income(balance).negate());
    }

    void addPayees(StatedBalance balance) {
        add(SummaryLine.INCOME, income(balance));
        add(SummaryLine.RECOUPED, balance.recouped().negate());
        add(SummaryLine.ADJUSTED, balance.adjusted());
        add(SummaryLine.PAID, balance.paid().negate());
        openings = openings.add(balance.opening());
        closings = closings.add(balance.closing());
    }

    /** Gives the lines for what has been added since the last call, without those that are zero. */
    Map<SummaryLine, BigDecimal> endPeriod() {
        // Each payee opens with their last closing, so the sums differ only by those who have changed sides.
        add(SummaryLine.RECLASSIFIED, openings.subtract(lastClosings));
        exact.put(SummaryLine.PAYABLE, closings.negate());
        lastClosings = closings;
        openings = BigDecimal.ZERO;
        closings = BigDecimal.ZERO;
        if (sum(exact).signum() != 0) {
            throw new IllegalStateException("The summary is out of balance before it is rounded: " + exact);
        }

        Map<SummaryLine, BigDecimal> rounded = new EnumMap<>(SummaryLine.class);
        exact.forEach((line, amount) -> rounded.put(line, amount.setScale(scale, RoundingMode.HALF_UP)));
        rounded.put(SummaryLine.ROUNDING, sum(rounded).negate());
        Map<SummaryLine, BigDecimal> lines = new EnumMap<>(rounded);
        posted.forEach((line, amount) -> lines.merge(line, amount.negate(), BigDecimal::add));
        lines.values().removeIf(amount -> amount.signum() == 0);
        posted = rounded;
        return lines;
    }

    private void add(SummaryLine line, BigDecimal amount) {
        exact.merge(line, amount, BigDecimal::add);
    }

    private static BigDecimal income(StatedBalance balance) {
        return balance.earned().subtract(balance.refunded()).add(balance.corrected());
    }

    private static BigDecimal sum(Map<SummaryLine, BigDecimal> lines) {
        return lines.values().stream().reduce(BigDecimal.ZERO, BigDecimal::add);
    }
}
