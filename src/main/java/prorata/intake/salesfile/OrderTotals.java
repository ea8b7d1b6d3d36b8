package prorata.intake.salesfile;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import prorata.platform.table.Scratch;
import prorata.platform.table.Table;
import prorata.platform.table.TableRow;
import prorata.refusal.Refusal;

/**
 * Divides each order's total among its lines, in proportion to their amounts. A shop's export has discounts and edits
 * only in the total, so the lines alone come to more than the buyer paid.
 */
final class OrderTotals {
    private record Order(@Nullable BigDecimal total, BigDecimal lines) {}

    private final Scratch scratch;
    private final Layout layout;
    private final CellReader cells;

    /** Makes a pass of its own, since a line's part depends on the lines below it. */
    OrderTotals(Table table, Scratch scratch, CellReader cells) {
        this.scratch = scratch;
        this.layout = cells.layout();
        this.cells = cells;
        scratch.run("CREATE TEMP TABLE orders (name TEXT PRIMARY KEY, total TEXT, lines TEXT) WITHOUT ROWID");
        scratch.run("CREATE TEMP TABLE order_lines (row INTEGER PRIMARY KEY, lines_before TEXT)");
        table.readAll(this::survey);
    }

    /** Each part is the difference of two rounded running sums, so that the parts make exactly the total. */
    BigDecimal partOf(TableRow row, BigDecimal amount, int scale) {
        Order order = orderOf(row).orElseThrow();
        BigDecimal total = order.total();
        if (total == null) {
            throw Table.invalid("No row of the order " + Refusal.quote(row.cell(layout.order)) + " has an amount under "
                    + Refusal.quote(layout.header.row().cell(layout.orderTotal))
                    + ". Use the whole export, or say what a row is worth with the option amount.");
        }
        if (order.lines().signum() == 0) {
            return BigDecimal.ZERO;
        }
        BigDecimal before = scratch.first(
                        "SELECT lines_before FROM order_lines WHERE row = ?",
                        found -> new BigDecimal(found.getString(1)),
                        row.number())
                .orElseThrow();
        return total.multiply(before.add(amount))
                .divide(order.lines(), scale, RoundingMode.HALF_EVEN)
                .subtract(total.multiply(before).divide(order.lines(), scale, RoundingMode.HALF_EVEN));
    }

    private void survey(TableRow row) {
        if (row.number() <= layout.header.row().number()) {
            return;
        }
        Order order = orderOf(row).orElse(new Order(null, BigDecimal.ZERO));
        BigDecimal amount = cells.amountOrNull(row);
        BigDecimal total = order.total() == null ? cells.numberOrNull(row, layout.orderTotal) : order.total();
        scratch.run(
                "INSERT INTO order_lines VALUES (?, ?)",
                row.number(),
                order.lines().toPlainString());
        scratch.run(
                "INSERT OR REPLACE INTO orders VALUES (?, ?, ?)",
                row.cell(layout.order),
                total == null ? "" : total.toPlainString(),
                (amount == null ? order.lines() : order.lines().add(amount)).toPlainString());
    }

    private Optional<Order> orderOf(TableRow row) {
        return scratch.first(
                "SELECT total, lines FROM orders WHERE name = ?",
                found -> new Order(
                        found.getString(1).isEmpty() ? null : new BigDecimal(found.getString(1)),
                        new BigDecimal(found.getString(2))),
                row.cell(layout.order));
    }
}
