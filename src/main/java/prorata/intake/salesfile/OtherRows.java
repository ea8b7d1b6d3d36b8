package prorata.intake.salesfile;

import static java.util.Objects.requireNonNullElse;

import java.math.BigDecimal;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import prorata.platform.table.Table;
import prorata.platform.table.TableRow;
import prorata.platform.table.WrittenDate;
import prorata.refusal.Refusal;

/** Tells the rows that are not data: titles, blank rows, repeated headers, totals and notes. Give it every row in order. */
final class OtherRows {
    private static final int WORDS_IN_A_SENTENCE = 4;

    private final Table table;
    private final Layout layout;
    private final CellReader cells;
    private final long lastRowWithAmount;
    private final List<String> footerLabels;
    private final RowsAbove above;
    private final TotalRows totals;
    private final StatedTotals stated = new StatedTotals();
    private final PossibleTotal possible;
    private boolean atTop = true;
    private boolean afterTotals;
    private boolean inFooter;

    OtherRows(Table table, CellReader cells, long lastRowWithAmount) {
        this.table = table;
        this.layout = cells.layout();
        this.cells = cells;
        this.lastRowWithAmount = lastRowWithAmount;
        this.footerLabels = layout.preset == null ? List.of() : requireNonNullElse(layout.preset.footer(), List.of());
        this.above = new RowsAbove(layout);
        this.possible = new PossibleTotal(layout);
        this.totals = new TotalRows(layout, above, lastRowWithAmount);
    }

    /** What the row is, or null if it is data. Refuses a row that could be either a sale or a total. */
    @Nullable
    String kindOf(TableRow row) {
        if (row.cells().isEmpty()) {
            return "blank";
        }
        if (row.number() < layout.header.row().number()) {
            return "above the header";
        }
        if (layout.header.isRepeatedBy(row)) {
            inFooter = false;
            return "repeats the header";
        }
        BigDecimal amount = cells.amountOrNull(row);
        boolean dated = layout.dateOf(row) != null;
        inFooter |= !footerLabels.isEmpty() && footerLabels.stream().anyMatch(row.cell(0)::equalsIgnoreCase);
        if (inFooter && !dated) {
            return "below the data";
        }
        if (isTotalOnTop(row, amount, dated) || isTotalOfRowsAbove(row, amount, dated)) {
            afterTotals = true;
            above.endSection();
            return "totals";
        }
        if (!dated && row.number() > lastRowWithAmount && above.all().rows() > 0 && isNote(row)) {
            return "below the data";
        }
        afterTotals = false;
        BigDecimal counted = requireNonNullElse(amount, BigDecimal.ZERO);
        above.add(row, counted);
        possible.add(row, counted);
        return null;
    }

    Stream<Warning> warnings() {
        return Stream.concat(stated.warning().stream(), possible.warning(above.all()).stream());
    }

    private boolean isTotalOnTop(TableRow row, @Nullable BigDecimal amount, boolean dated) {
        boolean isFirst = atTop;
        atTop = false;
        if (!isFirst || amount == null || !TotalRows.mayBeOnTop(row)) {
            return false;
        }
        RowsAbove below = rowsBelow(row);
        boolean isTotal = totals.isTotal(row, amount, dated) || totals.isTotalOnTop(row, amount, below);
        if (isTotal) {
            compare(row, amount, below);
        }
        return isTotal;
    }

    private boolean isTotalOfRowsAbove(TableRow row, @Nullable BigDecimal amount, boolean dated) {
        boolean isTotal = totals.isTotal(row, amount, dated);
        if (isTotal && above.all().rows() > 0) {
            compare(row, amount, above);
        }
        return isTotal;
    }

    private void compare(TableRow total, @Nullable BigDecimal amount, RowsAbove rows) {
        if (amount != null && layout.formula.appliesToTotals()) {
            stated.compare(total.number(), amount, rows);
        }
    }

    /** Reads the rest of the file ahead, which only a file that begins with what may be a total costs. */
    private RowsAbove rowsBelow(TableRow top) {
        OtherRows rest = new OtherRows(table, cells, lastRowWithAmount);
        rest.atTop = false;
        table.readAll(row -> {
            try {
                if (row.number() > top.number()) {
                    rest.kindOf(row);
                }
            } catch (Refusal doubt) {
                // The row is reported when the reading proper comes to it.
            }
        });
        return rest.above;
    }

    /** A last row that was cut short must not pass for a note. */
    private boolean isNote(TableRow row) {
        String text = row.cell(0);
        int words = text.split(" ", -1).length;
        return (afterTotals && layout.formula.isEmptyIn(row))
                || (row.cells().size() == 1
                        && row.numberAt(0) == null
                        && WrittenDate.read(text) == null
                        && (text.chars().noneMatch(Character::isLetterOrDigit)
                                || words >= WORDS_IN_A_SENTENCE
                                || (words > 1 && layout.header.width() > 2)));
    }
}
