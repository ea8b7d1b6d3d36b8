package prorata.platform.table;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;

/** Gathers a workbook's cells, from left to right, into a row. */
final class SheetRow {
    private final long number;
    private final List<String> cells = new ArrayList<>();
    private final BitSet storedAsNumbers = new BitSet();
    private long length;

    SheetRow(long number) {
        this.number = number;
    }

    long number() {
        return number;
    }

    long length() {
        return length;
    }

    void put(int column, SheetCell cell) {
        if (!cell.text().isEmpty()) {
            length += cell.text().length();
            TableRow.requireWithinLimits(number, column + 1, length);
            cells.addAll(Collections.nCopies(column - cells.size(), ""));
            cells.add(cell.text());
            storedAsNumbers.set(column, cell.storedAsNumber());
        }
    }

    TableRow finish() {
        return TableRow.of(number, cells, storedAsNumbers).withoutEmptyEnd();
    }
}
