package prorata.books.reconciliation;

import java.time.LocalDate;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import prorata.platform.store.Row;
import prorata.platform.store.View;
import prorata.refusal.Refusal;

/** Compares paid_out, the roll-ups and turnover with the {@link Totals}. */
final class TotalCheck {
    private static final int ROWS_PER_READ = 5000;
    private static final Table PAID_OUT = new Table(
            "paid_out",
            "payee, asset",
            "payee, asset",
            List.of("", ""),
            row -> List.of(row.text("payee"), row.text("asset")));
    private static final Table EARNED_TO_DATE = new Table(
            "earned_to_date",
            "asset, payee, day",
            "asset, payee",
            List.of("", ""),
            row -> List.of(row.text("asset"), row.text("payee")));
    private static final Table REVENUE_DAYS = new Table(
            "revenue_days",
            "asset, day",
            "asset, day",
            List.of("", 0),
            row -> List.of(row.text("asset"), row.number("day")));
    private static final Table TURNOVER =
            new Table("turnover", "asset", "asset", List.of(""), row -> List.of(row.text("asset")));

    private final Run run;
    private final Totals totals;

    /**
     * @param prefix the columns that begin the key
     * @param lowest a prefix below all others
     */
    private record Table(
            String name, String key, String prefix, List<Object> lowest, Function<Row, List<Object>> prefixOf) {}

    /** One read's rows, in order. */
    private record Piece(String sql, List<Object> bounds) {
        void each(View view, Consumer<Row> action) {
            view.each(sql, action, bounds.toArray());
        }
    }

    /** A payee's rows of earned_to_date, as far as they have been read. */
    private static final class Days {
        long total;
        long weighted;
    }

    TotalCheck(Run run, Totals totals) {
        this.run = run;
        this.totals = totals;
    }

    void examinePaidOut() {
        sweep(
                PAID_OUT,
                (view, rows) -> rows.each(view, row -> {
                    String payee = row.text("payee");
                    Totals.OfPayee due = totals.of(row.text("asset"), payee);
                    due.awaitsPaidOut = false;
                    Supplier<String> what = () -> "The total paid out to " + Refusal.quote(payee);
                    run.expect(
                            view,
                            Check.PAID_OUT,
                            what,
                            row.text("asset"),
                            row.number("amount"),
                            "their payouts",
                            due.paidOut);
                }));
        totals.payees().forEach((key, due) -> {
            if (due.awaitsPaidOut) {
                run.found(Check.PAID_OUT, key.describe() + " has been paid, but has no row in paid_out.");
            }
        });
    }

    void examineEarnedToDate() {
        sweep(EARNED_TO_DATE, (view, rows) -> {
            Map<Totals.PayeeKey, Days> stored = new HashMap<>();
            rows.each(view, row -> {
                Days days = stored.computeIfAbsent(
                        new Totals.PayeeKey(row.text("asset"), row.text("payee")), key -> new Days());
                days.weighted += (row.number("total") - days.total) * Totals.weightOf(row.number("day"));
                days.total = row.number("total");
            });
            stored.forEach((key, days) -> {
                Totals.OfPayee due = totals.of(key.asset(), key.payee());
                due.awaitsRollUp = false;
                if (due.weightedEarnings != days.weighted) {
                    run.found(
                            Check.ROLL_UPS,
                            key.describe() + " has totals in earned_to_date that differ from their earnings.");
                }
            });
        });
        totals.payees().forEach((key, due) -> {
            if (due.awaitsRollUp) {
                run.found(Check.ROLL_UPS, key.describe() + " has earnings, but no rows in earned_to_date.");
            }
        });
    }

    void examineRevenue() {
        sweep(REVENUE_DAYS, (view, rows) -> rows.each(view, row -> examineDay(view, row)));
        totals.days().forEach((key, due) -> {
            if (due.awaitsRow) {
                run.found(
                        Check.ROLL_UPS,
                        LocalDate.ofEpochDay(key.day()) + " has earnings in " + key.asset()
                                + ", but no row in revenue_days.");
            }
        });
    }

    void examineTurnover() {
        sweep(TURNOVER, (view, rows) -> rows.each(view, row -> examineFlows(view, row)));
        totals.turnover().forEach((asset, due) -> {
            if (due.awaitsRow) {
                run.found(Check.TURNOVER, "Payees have had money in " + asset + ", but it has no row in turnover.");
            }
        });
    }

    private void examineDay(View view, Row row) {
        String asset = row.text("asset");
        Totals.Flows due = totals.ofDay(asset, row.number("day"));
        LocalDate day = LocalDate.ofEpochDay(row.number("day"));
        due.awaitsRow = false;
        Supplier<String> earned = () -> "The sum earned on " + day;
        Supplier<String> clawedBack = () -> "The sum clawed back on " + day;
        run.expect(view, Check.ROLL_UPS, earned, asset, row.number("earned"), "the earnings", due.in);
        run.expect(view, Check.ROLL_UPS, clawedBack, asset, row.number("clawed_back"), "the earnings", due.out);
    }

    private void examineFlows(View view, Row row) {
        String asset = row.text("asset");
        Totals.Flows due = totals.turnoverOf(asset);
        due.awaitsRow = false;
        Supplier<String> inflow = () -> "The payees' total inflow";
        Supplier<String> outflow = () -> "The payees' total outflow";
        run.expect(view, Check.TURNOVER, inflow, asset, row.number("inflow"), "the entries", due.in);
        run.expect(view, Check.TURNOVER, outflow, asset, row.number("outflow"), "the entries", due.out);
    }

    /**
     * Covers a table by the prefix of its key, each piece in a read that sees exactly what the totals count.
     * The rows of one prefix are never parted.
     */
    private void sweep(Table table, BiConsumer<View, Piece> examine) {
        String bound = "(?" + ", ?".repeat(table.lowest().size() - 1) + ")";
        String rest = "SELECT * FROM " + table.name() + " WHERE (" + table.prefix() + ") > " + bound;
        String order = " ORDER BY " + table.key();
        for (List<Object> done = table.lowest(); !done.isEmpty(); ) {
            List<Object> after = done;
            done = totals.whenLevel(view -> {
                List<Object> last = view.one(
                                rest + order + " LIMIT 1 OFFSET " + ROWS_PER_READ, table.prefixOf(), after.toArray())
                        .orElse(List.of());
                String upTo = last.isEmpty() ? "" : " AND (" + table.prefix() + ") <= " + bound;
                examine.accept(
                        view,
                        new Piece(
                                rest + upTo + order,
                                Stream.concat(after.stream(), last.stream()).toList()));
                return last;
            });
        }
    }
}
