package prorata.books.statement;

import static java.util.Objects.requireNonNullElse;

import java.math.BigDecimal;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import prorata.books.statement.PeriodStatement.ChannelTotal;
import prorata.books.statement.PeriodStatement.ItemTotal;
import prorata.books.statement.PeriodStatement.MonthTotal;
import prorata.books.statement.PeriodStatement.StatedDeal;
import prorata.books.statement.PeriodStatement.StatedPeriod;
import prorata.books.statement.PeriodStatement.StatedReserve;
import prorata.books.statement.PrintedTable.Row;
import prorata.books.statement.PrintedTable.Style;
import prorata.platform.value.Name;

/**
 * A statement in words. The PDF, the page and the console all show this, so they cannot disagree.
 *
 * @param about which payee and which days it covers
 * @param notices what to know before reading the figures
 */
public record PrintedStatement(
        String period,
        String addressee,
        List<String> about,
        List<String> notices,
        List<PrintedAccount> accounts,
        List<PrintedTable> tables) {
    private static final DateTimeFormatter DAY =
            DateTimeFormatter.ofPattern("d MMMM uuuu", Locale.ENGLISH).withZone(ZoneOffset.UTC);
    private static final DateTimeFormatter MONTH = DateTimeFormatter.ofPattern("MMMM uuuu", Locale.ENGLISH);

    public static PrintedStatement of(PeriodStatement statement) {
        List<PrintedAccount> accounts = new ArrayList<>();
        // An asset stays among the balances for ever, but one with nothing in it is worth showing only if it is all
        // there is.
        boolean anyFigures = statement.balances().values().stream().anyMatch(StatedBalance::hasFigures);
        statement.balances().forEach((asset, balance) -> {
            if (balance.hasFigures() || !anyFigures) {
                accounts.add(PrintedAccount.of(statement, asset, balance));
            }
        });
        List<PrintedTable> tables = new ArrayList<>();
        byAsset(statement.items(), ItemTotal::sum)
                .forEach((asset, items) -> tables.add(items(items, statement.unit(asset))));
        byAsset(statement.channels(), ChannelTotal::sum).forEach((asset, channels) -> {
            if (channels.stream().anyMatch(total -> total.channel() != null)) {
                tables.add(channels(channels, statement.unit(asset)));
            }
        });

        if (!statement.deals().isEmpty()) {
            tables.add(deals(statement));
        }
        if (!statement.reserves().isEmpty()) {
            tables.add(reserves(statement));
        }
        byAsset(statement.months(), MonthTotal::sum)
                .forEach((asset, months) -> tables.add(months(months, statement.unit(asset))));
        return new PrintedStatement(
                statement.period().name(),
                requireNonNullElse(statement.name(), statement.payee().value()),
                about(statement),
                notices(statement),
                accounts,
                tables);
    }

    public String title() {
        return "Statement for " + addressee + ", " + period;
    }

    private static List<String> about(PeriodStatement statement) {
        StatedPeriod period = statement.period();
        Instant from = period.from();
        List<String> about = new ArrayList<>();
        about.add((from == null ? "Everything recorded up to " : "Recorded from " + DAY.format(from) + " to ")
                + DAY.format(period.to()));
        if (statement.name() != null
                && !statement.name().equalsIgnoreCase(statement.payee().value())) {
            about.add("Account: " + statement.payee().value());
        }
        if (!statement.formerNames().isEmpty()) {
            about.add("Includes what was recorded under "
                    + statement.formerNames().stream().map(Name::value).collect(Collectors.joining(", ")));
        }
        return about;
    }

    private static List<String> notices(PeriodStatement statement) {
        List<String> notices = new ArrayList<>();
        if (statement.period().previews()) {
            notices.add("This is a preview. The period is still open, so these figures may change.");
        }
        boolean still = statement.items().isEmpty()
                && statement.balances().values().stream()
                        .flatMap(b -> Stream.of(
                                b.earned(), b.refunded(), b.corrected(), b.recouped(), b.adjusted(), b.paid()))
                        .allMatch(amount -> amount.signum() == 0);
        if (still) {
            notices.add("Nothing was earned, refunded or paid in this period.");
        }
        return notices;
    }

    private static <T> Map<String, List<T>> byAsset(List<T> totals, Function<T, Subtotal> sum) {
        return totals.stream()
                .collect(Collectors.groupingBy(
                        total -> sum.apply(total).asset(), LinkedHashMap::new, Collectors.toList()));
    }

    /** Items of one release or series, or an item that is in none. */
    private record Group(@Nullable String name, List<ItemTotal> items, Subtotal sum) {
        Group(@Nullable String name, List<ItemTotal> items) {
            this(
                    name,
                    items,
                    SubtotalTable.sum(items.stream().map(ItemTotal::sum).toList()));
        }
    }

    private static PrintedTable items(List<ItemTotal> items, String unit) {
        List<Group> groups = new ArrayList<>();
        Map<String, List<ItemTotal>> grouped = new LinkedHashMap<>();
        for (ItemTotal item : items) {
            String group = item.group();
            if (group == null) {
                groups.add(new Group(null, List.of(item)));
            } else {
                grouped.computeIfAbsent(group, name -> new ArrayList<>()).add(item);
            }
        }
        grouped.forEach((name, members) -> groups.add(new Group(name, members)));
        groups.sort(Comparator.comparing((Group group) -> group.sum().net()).reversed());

        SubtotalTable table =
                new SubtotalTable(items.stream().map(ItemTotal::sum).toList());
        for (Group group : groups) {
            String name = group.name();
            if (name != null) {
                table.add(Style.GROUP, name, null, group.sum());
            }
            for (ItemTotal item : group.items()) {
                Name id = item.item();
                String detail = id == null || id.value().equals(item.label()) ? null : id.value();
                table.add(name == null ? Style.LINE : Style.MEMBER, item.label(), detail, item.sum());
            }
        }
        return table.finish("Earnings by item", null, "Item", unit);
    }

    private static PrintedTable channels(List<ChannelTotal> channels, String unit) {
        SubtotalTable table =
                new SubtotalTable(channels.stream().map(ChannelTotal::sum).toList());
        channels.forEach(total -> table.add(Style.LINE, total.label(), null, total.sum()));
        return table.finish("Earnings by channel", null, "Shop or service", unit);
    }

    private static PrintedTable months(List<MonthTotal> months, String unit) {
        SubtotalTable table =
                new SubtotalTable(months.stream().map(MonthTotal::sum).toList());
        months.forEach(total ->
                table.add(Style.LINE, total.yearMonth().map(MONTH::format).orElse("Other"), null, total.sum()));
        return table.finish(
                "Earnings by month of sale", "A sale can be reported months after it was made.", "Month", unit);
    }

    private static PrintedTable deals(PeriodStatement statement) {
        List<Row> rows = new ArrayList<>();
        for (StatedDeal deal : statement.deals()) {
            List<BigDecimal> amounts =
                    List.of(deal.opening(), deal.charges(), deal.recouped().negate(), deal.closing());
            Figures figures = Figures.fitting(amounts);
            rows.add(new Row(
                    Style.LINE,
                    deal.name(),
                    statement.unit(deal.asset()),
                    amounts.stream().map(figures::show).toList()));
        }
        return new PrintedTable(
                "Advances and costs",
                "These are repaid out of your earnings, which is called recoupment. What is left is not part of your balance.",
                "Deal",
                List.of("At the start", "Added", "Recouped", "Left to recoup"),
                rows);
    }

    private static PrintedTable reserves(PeriodStatement statement) {
        List<Row> rows = new ArrayList<>();
        for (StatedReserve reserve : statement.reserves()) {
            String first = DAY.format(reserve.firstRelease());
            String last = DAY.format(reserve.lastRelease());
            rows.add(new Row(
                    Style.LINE,
                    first.equals(last) ? "On " + first : "Between " + first + " and " + last,
                    null,
                    List.of(Figures.brief(reserve.amount()) + " " + statement.unit(reserve.asset()))));
        }
        return new PrintedTable(
                "Kept in reserve",
                "This part of what is on hold is kept back in case of refunds.",
                "Released",
                List.of("Amount"),
                rows);
    }
}
