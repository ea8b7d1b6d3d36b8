package prorata.intake.salesfile;

import java.util.regex.Pattern;
import prorata.platform.table.Table;
import prorata.platform.table.TableRow;

/**
 * Finds the rows in which an unquoted delimiter, as in 1,653.75, has pushed values into the wrong columns. Length alone
 * does not show it, because some programs end every row with a spare delimiter.
 */
final class ShiftedRows {
    private static final Pattern SPLIT_NUMBER = Pattern.compile("[^0-9.]*[0-9]{1,3},[0-9]{3}(?:\\.[0-9]+)?[^0-9]*");

    private final Layout layout;
    private final int lastUsed;
    private int shortest = Integer.MAX_VALUE;
    private long soundRows;

    ShiftedRows(Layout layout) {
        this.layout = layout;
        this.lastUsed = layout.used().max().orElseThrow();
    }

    /** Give it every row that has an amount, before asking about any. */
    void survey(TableRow row) {
        if (shortest > layout.header.row().cellsWritten() && !TotalRows.isLabel(row.cell(0))) {
            shortest = Math.min(shortest, row.cellsWritten());
            soundRows += hasSplitAmount(row) ? 0 : 1;
        }
    }

    void requireAligned(TableRow row) {
        if (isLong(row) && !isHarmless(row)) {
            throw Table.invalid("The row has " + row.cellsWritten() + " cells but the header has "
                    + layout.header.width() + ", so its values may be in the wrong columns."
                    + " Put quotes around a cell that holds the delimiter, or give the extra column a header.");
        }
    }

    private boolean isLong(TableRow row) {
        int width = layout.header.width();
        // One row alone does not show a habit.
        int usual = Math.max(layout.header.row().cellsWritten(), soundRows > 1 ? shortest : 0);
        return row.cells().size() > width
                || (row.cellsWritten() > usual && (row.cells().size() == width || hasSplitAmount(row)));
    }

    /** A shifted amount or date would be refused anyway, unless it was cut in two and left digits behind it. */
    private boolean isHarmless(TableRow row) {
        return (layout.amount.contains(lastUsed) || lastUsed == layout.date)
                && row.cells().stream()
                        .skip(lastUsed + 1L)
                        .allMatch(cell -> cell.chars().noneMatch(Character::isDigit));
    }

    private boolean hasSplitAmount(TableRow row) {
        return layout.amount.stream()
                .anyMatch(column -> !layout.amount.contains(column + 1)
                        && SPLIT_NUMBER
                                .matcher(row.cell(column) + "," + row.cell(column + 1))
                                .matches());
    }
}
