package prorata.console.period;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import prorata.books.statement.PeriodStatement;
import prorata.books.statement.PeriodStatement.ChannelTotal;
import prorata.books.statement.PeriodStatement.ItemTotal;
import prorata.books.statement.PeriodStatement.MonthTotal;
import prorata.books.statement.Subtotal;
import prorata.console.overview.RevenueChart;
import prorata.ledger.earning.Revenue.RevenueDay;
import prorata.platform.value.Name;

/** Adds up statements by month, item and channel, one at a time. Twins count as their currency. */
final class EarningSums {
    private static final int LEADERS = 10;

    private record Named(String label, @Nullable String detail, BigDecimal net) {
        Named plus(Named other) {
            return new Named(label, detail, net.add(other.net));
        }
    }

    private static final class InCurrency {
        final List<RevenueDay> months = new ArrayList<>();
        final Map<@Nullable Name, Named> items = new HashMap<>();
        final Map<String, Named> channels = new HashMap<>();

        Subtotal finest;

        InCurrency(Subtotal first) {
            finest = first;
        }
    }

    private final SortedMap<String, InCurrency> byCurrency = new TreeMap<>();

    /** An item keeps the title that it was first added with, so add the latest statement first. */
    void add(PeriodStatement statement) {
        for (MonthTotal month : statement.months()) {
            month.yearMonth()
                    .ifPresent(when -> in(statement, month.sum()).months.add(bar(when, month.sum())));
        }
        for (ItemTotal item : statement.items()) {
            in(statement, item.sum())
                    .items
                    .merge(
                            item.item(),
                            new Named(item.label(), item.group(), item.sum().net()),
                            Named::plus);
        }
        for (ChannelTotal channel : statement.channels()) {
            in(statement, channel.sum())
                    .channels
                    .merge(
                            channel.label(),
                            new Named(channel.label(), null, channel.sum().net()),
                            Named::plus);
        }
    }

    List<String> currencies() {
        return List.copyOf(byCurrency.keySet());
    }

    /** In that currency if anything was earned in it, and otherwise in the one with the most items. */
    Optional<EarningCharts> charts(@Nullable String wanted) {
        return byCurrency.entrySet().stream()
                .max(Comparator.comparing((Map.Entry<String, InCurrency> each) ->
                                each.getKey().equals(wanted))
                        .thenComparing(each -> each.getValue().items.size()))
                .map(chosen -> charts(chosen.getKey(), chosen.getValue()));
    }

    private static EarningCharts charts(String currency, InCurrency sums) {
        return new EarningCharts(
                currency,
                sums.finest.asset(),
                sum(sums.items.values()),
                sums.months.isEmpty() ? null : RevenueChart.byMonth(sums.months),
                rank(sums.items.values()),
                rank(sums.channels.values()));
    }

    private InCurrency in(PeriodStatement statement, Subtotal sum) {
        InCurrency sums =
                byCurrency.computeIfAbsent(statement.currencyOf(sum.asset()), currency -> new InCurrency(sum));
        if (sum.net().scale() > sums.finest.net().scale()) {
            sums.finest = sum;
        }
        return sums;
    }

    /** A correction, or a refund that was reversed, may go on either side of the line. */
    private static RevenueDay bar(YearMonth month, Subtotal sum) {
        BigDecimal gained = Stream.of(sum.earned(), sum.refunded().negate(), sum.corrected())
                .filter(part -> part.signum() > 0)
                .reduce(BigDecimal.valueOf(0, sum.net().scale()), BigDecimal::add);
        return new RevenueDay(month.atDay(1), gained, gained.subtract(sum.net()), sum.net());
    }

    private static EarningCharts.Ranking rank(Collection<Named> all) {
        List<Named> sorted = all.stream()
                .sorted(Comparator.comparing(Named::net).reversed().thenComparing(Named::label))
                .toList();
        List<Named> others = sorted.subList(Math.min(LEADERS, sorted.size()), sorted.size());
        return new EarningCharts.Ranking(
                sorted.stream()
                        .limit(LEADERS)
                        .map(one -> new EarningCharts.Ranked(
                                one.label(),
                                one.detail(),
                                one.net(),
                                length(one.net(), sorted.get(0).net())))
                        .toList(),
                others.size(),
                sum(others));
    }

    private static int length(BigDecimal net, BigDecimal longest) {
        return net.signum() <= 0
                ? 0
                : net.movePointRight(3).divide(longest, 0, RoundingMode.UP).intValue();
    }

    private static BigDecimal sum(Collection<Named> some) {
        return some.stream().map(Named::net).reduce(BigDecimal.ZERO, BigDecimal::add);
    }
}
