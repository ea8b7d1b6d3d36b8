package prorata.books.reconciliation;

import java.time.LocalDate;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import prorata.platform.store.Row;
import prorata.platform.store.View;
import prorata.refusal.Refusal;

/** Compares paid_out, the roll-ups and turnover with the {@link Totals}. */
final class TotalCheck {
    private static final int ROWS_PER_READ = 5000;

    private final Run run;
    private final Totals totals;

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
                "paid_out",
                "payee",
                "asset",
                "",
                List.of("", ""),
                (view, rows) -> rows.accept(row -> {
                    String payee = row.text("payee");
                    Totals.OfPayee due = totals.of(row.text("asset"), payee);
                    due.awaitsPaidOut = false;
                    run.expect(
                            view,
                            Check.PAID_OUT,
                            () -> "The total paid out to " + Refusal.quote(payee),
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
        sweep("earned_to_date", "asset", "payee", ", day", List.of("", ""), (view, rows) -> {
            Map<Totals.PayeeKey, Days> stored = new HashMap<>();
            rows.accept(row -> {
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
        sweep(
                "revenue_days",
                "asset",
                "day",
                "",
                List.of("", 0),
                (view, rows) -> rows.accept(row -> {
                    String asset = row.text("asset");
                    Totals.Flows due = totals.ofDay(asset, row.number("day"));
                    LocalDate day = LocalDate.ofEpochDay(row.number("day"));
                    due.awaitsRow = false;
                    run.expect(
                            view,
                            Check.ROLL_UPS,
                            () -> "The sum earned on " + day,
                            asset,
                            row.number("earned"),
                            "the earnings",
                            due.in);
                    run.expect(
                            view,
                            Check.ROLL_UPS,
                            () -> "The sum clawed back on " + day,
                            asset,
                            row.number("clawed_back"),
                            "the earnings",
                            due.out);
                }));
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
        totals.whenLevel(view -> view.list("SELECT * FROM turnover", row -> {
            String asset = row.text("asset");
            Totals.Flows due = totals.turnoverOf(asset);
            due.awaitsRow = false;
            run.expect(
                    view,
                    Check.TURNOVER,
                    () -> "The payees' total inflow",
                    asset,
                    row.number("inflow"),
                    "the entries",
                    due.in);
            run.expect(
                    view,
                    Check.TURNOVER,
                    () -> "The payees' total outflow",
                    asset,
                    row.number("outflow"),
                    "the entries",
                    due.out);
            return asset;
        }));
        totals.turnover().forEach((asset, due) -> {
            if (due.awaitsRow) {
                run.found(Check.TURNOVER, "Payees have had money in " + asset + ", but it has no row in turnover.");
            }
        });
    }

    /** One read's rows, in order. */
    private interface Piece {
        void examine(View view, Consumer<Consumer<Row>> rows);
    }

    /** Covers a table by the first two columns of its key. The rows of one pair are never parted. */
    private void sweep(String table, String first, String second, String thenBy, List<Object> lowest, Piece piece) {
        String pair = first + ", " + second;
        String rest = "SELECT * FROM " + table + " WHERE (" + pair + ") > (?, ?)";
        String order = " ORDER BY " + pair + thenBy;
        for (List<Object> done = lowest; !done.isEmpty(); ) {
            List<Object> after = done;
            done = totals.whenLevel(view -> {
                List<Object> last = view.one(
                                rest + order + " LIMIT 1 OFFSET " + ROWS_PER_READ,
                                row -> List.<Object>of(
                                        row.text(first),
                                        after.get(1) instanceof String ? row.text(second) : row.number(second)),
                                after.toArray())
                        .orElse(List.of());
                String sql = rest + (last.isEmpty() ? "" : " AND (" + pair + ") <= (?, ?)") + order;
                piece.examine(
                        view,
                        action -> view.each(
                                sql,
                                action,
                                Stream.concat(after.stream(), last.stream()).toArray()));
                return last;
            });
        }
    }
}
