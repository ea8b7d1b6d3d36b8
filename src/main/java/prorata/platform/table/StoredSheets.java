package prorata.platform.table;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/**
 * A workbook's cells, copied to disk one sheet after another. It serves the formats that keep all sheets in one stream,
 * or their cells in any order: they are parsed once, and to their end before any row is given.
 */
final class StoredSheets {
    /** About what a cell takes on disk beside its text. */
    private static final int BYTES_A_CELL = 16;

    private record Placed(long row, int column, SheetCell cell) {}

    private final Scratch scratch;
    private final UnpackLimit limit;
    private final List<Sheet> sheets = new ArrayList<>();
    private long bytes;

    StoredSheets(Scratch scratch, UnpackLimit limit) {
        this.scratch = scratch;
        this.limit = limit;
        scratch.run("""
                CREATE TEMP TABLE sheet_cells (
                  sheet INTEGER, row INTEGER, col INTEGER, text TEXT NOT NULL, is_number INTEGER NOT NULL,
                  PRIMARY KEY (sheet, row, col)) WITHOUT ROWID""");
    }

    /**
     * Adds a cell to the sheet that is not yet ended. A later one in the same place replaces it, as in Excel.
     *
     * @param row from 1
     * @param column from 0
     */
    void put(long row, long column, SheetCell cell) {
        if (!cell.text().isEmpty()) {
            bytes += BYTES_A_CELL + cell.text().length();
            limit.require(bytes);
            // A row that is too wide is refused when it is read, so it does no harm in a sheet that is not wanted.
            scratch.run(
                    "INSERT OR REPLACE INTO sheet_cells VALUES (?, ?, ?, ?, ?)",
                    sheets.size(),
                    row,
                    Math.min(column, TableRow.MAX_CELLS),
                    cell.text(),
                    cell.storedAsNumber());
        }
    }

    /** Copies a row of that sheet to the rows below it, until there are that many. */
    void repeat(long row, int times) {
        long rowBytes = scratch.first(
                        "SELECT sum(length(text) + ?) FROM sheet_cells WHERE sheet = ? AND row = ?",
                        sum -> sum.getLong(1),
                        BYTES_A_CELL,
                        sheets.size(),
                        row)
                .orElse(0L);
        bytes += rowBytes * (times - 1);
        limit.require(bytes);
        for (int below = 1; rowBytes > 0 && below < times; below++) {
            scratch.run(
                    "INSERT INTO sheet_cells SELECT sheet, row + ?, col, text, is_number FROM sheet_cells WHERE sheet = ? AND row = ?",
                    below,
                    sheets.size(),
                    row);
        }
    }

    void endSheet(String name, boolean hidden) {
        int sheet = sheets.size();
        sheets.add(new Sheet(name, hidden, visitor -> new Cursor(visitor).read(sheet)));
        Sheet.requireAtMost(Sheet.MAX_IN_A_WORKBOOK, sheets.size(), "sheets");
    }

    List<Sheet> all() {
        return sheets;
    }

    private final class Cursor {
        private final Predicate<TableRow> visitor;
        private SheetRow row = new SheetRow(0);

        Cursor(Predicate<TableRow> visitor) {
            this.visitor = visitor;
        }

        void read(int sheet) {
            if (scratch.eachWhile(
                    "SELECT row, col, text, is_number FROM sheet_cells WHERE sheet = ? ORDER BY row, col",
                    found -> new Placed(
                            found.getLong(1), found.getInt(2), new SheetCell(found.getString(3), found.getBoolean(4))),
                    this::take,
                    sheet)) {
                giveRow();
            }
        }

        private boolean take(Placed placed) {
            if (placed.row() != row.number()) {
                if (!giveRow()) {
                    return false;
                }
                row = new SheetRow(placed.row());
            }
            row.put(placed.column(), placed.cell());
            return true;
        }

        private boolean giveRow() {
            return row.length() == 0 || visitor.test(row.finish());
        }
    }
}
