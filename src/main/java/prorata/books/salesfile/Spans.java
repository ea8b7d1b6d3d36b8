package prorata.books.salesfile;

import java.util.regex.Pattern;
import prorata.books.table.TableRow;

/** Tells a row that an unquoted delimiter has lengthened from the rows of a file that all end in a spare one. */
final class Spans {
    private static final Pattern SPLIT_NUMBER = Pattern.compile("[^0-9.]*[0-9]{1,3},[0-9]{3}(?:\\.[0-9]+)?[^0-9]*");

    private final Layout layout;
    private int shortest = Integer.MAX_VALUE;
    private long witnesses;

    Spans(Layout layout) {
        this.layout = layout;
    }

    /** Give it every row that has an amount, before asking about any. */
    void survey(TableRow row) {
        int header = layout.header.row().span();
        if (shortest > header && !Margins.isTotalLabel(row.cell(0))) {
            shortest = Math.min(shortest, row.span());
            witnesses += hasSplitAmount(row) ? 0 : 1;
        }
    }

    boolean isLong(TableRow row) {
        int width = layout.header.width();
        // One row alone does not show a habit.
        int usual = Math.max(layout.header.row().span(), witnesses > 1 ? shortest : 0);
        return row.cells().size() > width
                || (row.span() > usual && (row.cells().size() == width || hasSplitAmount(row)));
    }

    private boolean hasSplitAmount(TableRow row) {
        return layout.amount.stream()
                .anyMatch(column -> !layout.amount.contains(column + 1)
                        && SPLIT_NUMBER
                                .matcher(row.cell(column) + "," + row.cell(column + 1))
                                .matches());
    }
}
