package prorata.simulation;

import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A provider, with every row that it has ever reported. Each of its files is a stretch of them. */
final class Feed implements Lasting {
    enum Kind {
        SHOP(true, false, false),
        STREAMS(true, true, true),
        STORE(false, true, false),
        LABEL(false, true, true);

        final boolean hasRule;
        final boolean hasItems;
        /** Its rows have fractions of a unit and are known by their cells. Other feeds' have ids, which refunds name. */
        final boolean carries;

        Kind(boolean hasRule, boolean hasItems, boolean carries) {
            this.hasRule = hasRule;
            this.hasItems = hasItems;
            this.carries = carries;
        }
    }

    /**
     * @param units negative for a refund
     * @param codes up to two identifiers, as the provider spells them
     * @param refundOf the sale that it names, or null
     */
    record Row(
            String order, Instant time, Coin coin, BigDecimal units, String seller, List<String> codes, Row refundOf) {
        boolean isRefund() {
            return units.signum() < 0;
        }

        List<Identifier> identifiers() {
            return codes.stream().map(Identifier::of).toList();
        }

        String line() {
            return String.join(
                    ",",
                    order,
                    time.toString(),
                    coin.name(),
                    units.movePointLeft(coin.scale).toPlainString(),
                    seller,
                    codes.isEmpty() ? "" : codes.get(0),
                    codes.size() < 2 ? "" : codes.get(1),
                    refundOf == null ? "" : refundOf.order);
        }
    }

    /** How long after a sale a feed with no rule reports it, which leaves room to set the clock back. */
    private static final Duration LAG = Duration.ofDays(2);

    final Kind kind;
    final List<Row> rows = new ArrayList<>();

    private final Dice dice;

    Feed(Kind kind, Dice dice) {
        this.kind = kind;
        this.dice = dice;
    }

    static String file(List<Row> rows) {
        return rows.stream()
                .map(Row::line)
                .collect(Collectors.joining("\n", "Order,Date,Currency,Amount,Seller,Code,Other,Refunds\n", "\n"));
    }

    String query() {
        return "feed=" + kind + "&decimal=point&date=Date&asset_column=Currency&amount=Amount&reference=Order"
                + (kind.hasRule ? "&role.seller=Seller&rule=" + RuleModel.MARKET : "")
                + (kind.hasItems ? "&item=Code&item=Other" : "")
                + (kind.carries ? "&round=carry" : "&id=Order&refund_of=Refunds");
    }

    /** Mostly some new rows after some of the last; sometimes an old stretch again. It has no row from the future. */
    List<Row> nextExport(Instant now, Supplier<Identifier> sold) {
        int end = rows.size();
        int start = Math.max(0, end - dice.below(6));
        if (end > 0 && dice.percent(20)) {
            start = dice.below(end);
            end = Math.min(end, start + 10);
        } else {
            Coin coin = dice.pick(List.of(Coin.USD, Coin.USD, Coin.JPY));
            String seller = dice.payee();
            List<String> codes = codes(sold);
            for (int i = dice.below(6); i >= 0; i--) {
                boolean usual = dice.percent(60);
                rows.add(invent(now, coin, usual ? seller : dice.payee(), usual ? codes : codes(sold)));
                end++;
            }
        }
        return rows.subList(start, end).stream()
                .filter(row -> !row.time.isAfter(now))
                .toList();
    }

    private List<String> codes(Supplier<Identifier> sold) {
        return Stream.generate(() -> sold.get().spelt(dice))
                .limit(!kind.hasItems ? 0 : dice.percent(30) ? 2 : 1)
                .toList();
    }

    private Row invent(Instant now, Coin coin, String seller, List<String> codes) {
        String order = kind + "-" + rows.size();
        Instant time =
                now.minus(kind.hasRule ? Duration.ZERO : LAG).minus(dice.span().multipliedBy(dice.below(3)));
        if (kind.carries) {
            long thousandths = dice.upTo(dice.pick(List.of(900L, 50_000L))) * (dice.percent(12) ? -1 : 1);
            return new Row(order, time, coin, BigDecimal.valueOf(thousandths, 3), seller, codes, null);
        }
        Row sale = rows.isEmpty() ? null : rows.get(rows.size() - 1 - dice.below(Math.min(4, rows.size())));
        if (sale != null && !sale.isRefund() && dice.percent(40)) {
            long units = dice.near(sale.coin, sale.units.longValueExact()).units();
            return new Row(
                    order, time, sale.coin, BigDecimal.valueOf(-units), seller, sale.codes, dice.maybe(80, sale));
        }
        return new Row(order, time, coin, BigDecimal.valueOf(dice.upTo(10_000)), seller, codes, null);
    }
}
