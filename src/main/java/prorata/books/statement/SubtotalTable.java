package prorata.books.statement;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import prorata.books.statement.PrintedTable.Row;
import prorata.books.statement.PrintedTable.Style;

/** Builds a table of subtotals in one asset. A column that would be empty is left out. */
final class SubtotalTable {
    private final List<Subtotal> parts;
    private final Figures figures;
    private final boolean quantities;
    private final boolean refunds;
    private final boolean corrections;
    private final List<Row> rows = new ArrayList<>();

    /** @param parts at least one */
    SubtotalTable(List<Subtotal> parts) {
        this.parts = parts;
        figures = Figures.fitting(parts.stream()
                .flatMap(part -> List.of(part.earned(), part.refunded(), part.corrected()).stream())
                .toList());
        quantities = parts.stream().anyMatch(part -> part.quantity() != null);
        refunds = parts.stream().anyMatch(part -> part.refunded().signum() != 0);
        corrections = parts.stream().anyMatch(part -> part.corrected().signum() != 0);
    }

    static Subtotal sum(List<Subtotal> parts) {
        return new Subtotal(
                parts.get(0).asset(),
                parts.stream()
                        .map(Subtotal::quantity)
                        .filter(Objects::nonNull)
                        .reduce(BigDecimal::add)
                        .orElse(null),
                parts.stream().map(Subtotal::earned).reduce(BigDecimal.ZERO, BigDecimal::add),
                parts.stream().map(Subtotal::refunded).reduce(BigDecimal.ZERO, BigDecimal::add),
                parts.stream().map(Subtotal::corrected).reduce(BigDecimal.ZERO, BigDecimal::add),
                parts.stream().map(Subtotal::net).reduce(BigDecimal.ZERO, BigDecimal::add));
    }

    void add(Style style, String label, @Nullable String detail, Subtotal sum) {
        BigDecimal quantity = sum.quantity();
        rows.add(new Row(
                style,
                label,
                detail,
                shown(
                        quantity == null ? "" : Figures.count(quantity),
                        figures.show(sum.earned()),
                        unlessZero(sum.refunded().negate()),
                        unlessZero(sum.corrected()),
                        figures.show(sum.net()))));
    }

    PrintedTable finish(String title, @Nullable String note, String subject, String unit) {
        add(Style.TOTAL, "Total", null, sum(parts));
        String net = refunds || corrections ? "Net" : "Earnings";
        return new PrintedTable(
                title + ", in " + unit, note, subject, shown("Units", "Earnings", "Refunds", "Corrections", net), rows);
    }

    private String unlessZero(BigDecimal amount) {
        return amount.signum() == 0 ? "" : figures.show(amount);
    }

    private List<String> shown(String quantity, String earned, String refunded, String corrected, String net) {
        List<String> cells = new ArrayList<>(5);
        if (quantities) {
            cells.add(quantity);
        }
        if (refunds || corrections) {
            cells.add(earned);
        }
        if (refunds) {
            cells.add(refunded);
        }
        if (corrections) {
            cells.add(corrected);
        }
        cells.add(net);
        return cells;
    }
}
