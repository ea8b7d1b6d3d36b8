package prorata.platform.table;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Remembers what was made of each column's first cells and of its last, since a report repeats its dates, shops and titles in row after
 * row. It is for one thread.
 */
public final class CellMemo<T> {
    @FunctionalInterface
    public interface Reading<T> {
        /** It must depend on nothing in the row but that one cell. */
        T of(TableRow row, int column);
    }

    static final int MAX_CELLS = 16_384;
    static final int MAX_LENGTH = 100;

    /** So that a column of ids or amounts, which never repeat, leaves room for those that do. */
    private static final int MAX_CELLS_OF_A_COLUMN = MAX_CELLS / 4;

    private static final class Column<T> {
        private final Map<String, T> first = new HashMap<>();
        private String lastCell = "";
        private @Nullable T last;
        private long found;

        /** Searching thousands of cells in vain takes longer than reading one. */
        boolean isWorthSearching() {
            return first.size() < MAX_CELLS_OF_A_COLUMN || found >= MAX_CELLS_OF_A_COLUMN / 16;
        }
    }

    private final Reading<T> reading;
    private final List<Column<T>> columns;
    private int size;

    public CellMemo(Header header, Reading<T> reading) {
        this.reading = reading;
        this.columns = Stream.generate(Column<T>::new).limit(header.width()).toList();
    }

    /** @param index that of one of the header's columns */
    public T of(TableRow row, int index) {
        String cell = row.cell(index);
        // A workbook's number can mean something else than the same text does.
        if (cell.length() > MAX_LENGTH || row.storedAsNumbers().get(index)) {
            return reading.of(row, index);
        }
        Column<T> column = columns.get(index);
        if (column.last != null && cell.equals(column.lastCell)) {
            return column.last;
        }
        T read = column.isWorthSearching() ? column.first.get(cell) : null;
        if (read != null) {
            column.found++;
        } else {
            read = reading.of(row, index);
            if (size < MAX_CELLS && column.first.size() < MAX_CELLS_OF_A_COLUMN) {
                column.first.put(cell, read);
                size++;
            }
        }
        column.lastCell = cell;
        column.last = read;
        return read;
    }
}
