package prorata.simulation;

import java.math.BigDecimal;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** A provider, with every row that it has ever reported. Each of its files is a stretch of them. */
final class Feed implements Lasting {
    enum Kind {
        /** Whole units, with ids, and refunds that name their sales. */
        SHOP("rule=market%2FEU&role.seller=Seller&id=Order&refund_of=Refunds"),
        /** Fractions of a unit, known by their cells. */
        STREAMS("rule=market%2FEU&role.seller=Seller&round=carry");

        final String options;

        Kind(String options) {
            this.options = options;
        }
    }

    /**
     * @param units negative for a refund
     * @param refundOf the sale that it names, or null
     */
    record Row(String order, Instant time, Coin coin, BigDecimal units, String seller, Row refundOf) {
        boolean isRefund() {
            return units.signum() < 0;
        }

        String line() {
            String amount = units.movePointLeft(coin.scale).toPlainString();
            return String.join(
                    ",", order, time.toString(), coin.name(), amount, seller, refundOf == null ? "" : refundOf.order);
        }
    }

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
                .collect(Collectors.joining("\n", "Order,Date,Currency,Amount,Seller,Refunds\n", "\n"));
    }

    String query() {
        return "feed=" + kind + "&decimal=point&date=Date&asset_column=Currency&amount=Amount&reference=Order&"
                + kind.options;
    }

    boolean carries() {
        return kind != Kind.SHOP;
    }

    /** Mostly some new rows after some of the last; sometimes an old stretch again. It has no row from the future. */
    List<Row> nextExport(Instant now) {
        int end = rows.size();
        int start = Math.max(0, end - dice.below(6));
        if (end > 0 && dice.percent(20)) {
            start = dice.below(end);
            end = Math.min(end, start + 10);
        } else {
            String seller = dice.payee();
            Coin coin = dice.pick(List.of(Coin.USD, Coin.USD, Coin.JPY));
            for (int i = dice.below(6); i >= 0; i--) {
                rows.add(invent(now, dice.percent(60) ? seller : dice.payee(), coin));
                end++;
            }
        }
        return rows.subList(start, end).stream()
                .filter(row -> !row.time.isAfter(now))
                .toList();
    }

    private Row invent(Instant now, String seller, Coin coin) {
        String order = kind + "-" + rows.size();
        Instant time = now.minus(dice.span().multipliedBy(dice.below(3)));
        if (carries()) {
            long thousandths = dice.upTo(dice.pick(List.of(900L, 50_000L))) * (dice.percent(12) ? -1 : 1);
            return new Row(order, time, coin, BigDecimal.valueOf(thousandths, 3), seller, null);
        }
        Row sale = rows.isEmpty() ? null : rows.get(rows.size() - 1 - dice.below(Math.min(4, rows.size())));
        if (sale != null && !sale.isRefund() && dice.percent(30)) {
            long units = dice.near(sale.coin, sale.units.longValueExact()).units();
            return new Row(order, time, sale.coin, BigDecimal.valueOf(-units), seller, dice.maybe(80, sale));
        }
        return new Row(order, time, coin, BigDecimal.valueOf(dice.upTo(10_000)), seller, null);
    }
}
