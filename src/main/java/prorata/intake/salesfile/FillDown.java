package prorata.intake.salesfile;

import java.util.List;
import org.jspecify.annotations.Nullable;
import prorata.platform.table.TableRow;

/** Gives a blank cell the value above it, in the columns that are filled down. A dash is a value of its own. */
final class FillDown {
    private final List<Integer> columns;
    private @Nullable TableRow above;

    FillDown(List<Integer> columns) {
        this.columns = columns;
    }

    /** Give it every row of data in order, and no total or title. */
    TableRow fill(TableRow row) {
        TableRow filled = row;
        for (int column : columns) {
            if (above != null && row.cell(column).isEmpty()) {
                filled = filled.withCellOf(above, column);
            }
        }
        above = filled;
        return filled;
    }
}
