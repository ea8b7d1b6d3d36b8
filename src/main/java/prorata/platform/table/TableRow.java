package prorata.platform.table;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A row's cells, trimmed, without the empty ones at its end.
 *
 * @param number as a spreadsheet would show it, from 1
 * @param cellsWritten how many cells its delimiters mark out, the empty ones at its end included
 * @param storedAsNumbers the cells that a workbook holds as numbers, whose decimal mark is therefore not in doubt
 */
public record TableRow(long number, List<String> cells, int cellsWritten, BitSet storedAsNumbers) {
    static final int MAX_LENGTH = 128 << 10;
    static final int MAX_CELLS = 1000;
    private static final Pattern DASHES = Pattern.compile("\\p{Sc}? *[-\u2013\u2014]{1,3}(?: *\\p{Sc})?");

    private static final BitSet NO_CELLS = new BitSet();

    static TableRow ofText(long number, List<String> written) {
        return of(number, written, NO_CELLS);
    }

    static TableRow of(long number, List<String> written, BitSet storedAsNumbers) {
        List<String> cells = new ArrayList<>(written.size());
        long length = 0;
        for (String cell : written) {
            length += cell.length();
            cells.add(clean(cell));
        }
        while (!cells.isEmpty() && cells.get(cells.size() - 1).isEmpty()) {
            cells.remove(cells.size() - 1);
        }
        requireWithinLimits(number, cells.size(), length);
        return new TableRow(number, cells, written.size(), storedAsNumbers);
    }

    /** For a workbook, where no delimiter can shift a cell. */
    TableRow withoutEmptyEnd() {
        return new TableRow(number, cells, cells.size(), storedAsNumbers);
    }

    static void requireWithinLimits(long number, int cells, long length) {
        if (cells > MAX_CELLS || length > MAX_LENGTH) {
            throw Table.invalid(
                    "Row " + number + " has more than " + MAX_CELLS + " cells or " + MAX_LENGTH
                            + " characters. Check that the file has its line breaks (curl needs --data-binary, not -d) and that its quotes are closed.");
        }
    }

    /** Without the padding and invisible marks that a re-save adds or drops, and with accents composed. */
    public static String clean(String cell) {
        int start = 0;
        int end = cell.length();
        while (start < end && isPadding(cell.charAt(start))) {
            start++;
        }
        while (end > start && isPadding(cell.charAt(end - 1))) {
            end--;
        }
        // Exports write ="007" to stop a spreadsheet from making a number of it.
        boolean guarded = end - start >= 3 && cell.startsWith("=\"", start) && cell.charAt(end - 1) == '"';
        String text = guarded ? cell.substring(start + 2, end - 1) : cell.substring(start, end);
        return isAscii(text)
                ? text
                : Normalizer.normalize(text, Normalizer.Form.NFC)
                        .replace('\u00A0', ' ')
                        .replace('\u202F', ' ');
    }

    public static boolean isAscii(String text) {
        for (int i = 0; i < text.length(); i++) {
            if (text.charAt(i) > 127) {
                return false;
            }
        }
        return true;
    }

    /** The cell as written; empty if the row has no such column. */
    public String cell(int column) {
        return column >= 0 && column < cells.size() ? cells.get(column) : "";
    }

    /** As {@link #cell}, but dashes that stand for nothing are empty too. */
    public String value(int column) {
        String cell = cell(column);
        return !cell.isEmpty()
                        && !Character.isLetterOrDigit(cell.charAt(0))
                        && DASHES.matcher(cell).matches()
                ? ""
                : cell;
    }

    public boolean hasDash(int column) {
        return value(column).isEmpty() && !cell(column).isEmpty();
    }

    /** This row, with one cell as the other row has it. */
    public TableRow withCellOf(TableRow other, int column) {
        List<String> changed = new ArrayList<>(cells);
        while (changed.size() <= column) {
            changed.add("");
        }
        changed.set(column, other.cell(column));
        BitSet numbers = (BitSet) storedAsNumbers.clone();
        numbers.set(column, other.storedAsNumbers.get(column));
        return new TableRow(number, changed, cellsWritten, numbers);
    }

    /** This row, with all other columns empty. */
    public TableRow withOnly(List<Integer> columns) {
        List<String> kept = IntStream.range(0, cells.size())
                .mapToObj(column -> columns.contains(column) ? cells.get(column) : "")
                .toList();
        return new TableRow(number, kept, cellsWritten, storedAsNumbers);
    }

    public boolean hasAnyDate() {
        return cells.stream().anyMatch(cell -> WrittenDate.read(cell) != null);
    }

    public @Nullable WrittenNumber numberAt(int column) {
        WrittenNumber number = WrittenNumber.read(cell(column));
        return number != null && storedAsNumbers.get(column) ? number.withKnownPoint() : number;
    }

    int filled() {
        return (int) cells.stream().filter(cell -> !cell.isEmpty()).count();
    }

    private static boolean isPadding(char c) {
        return c <= ' '
                || (c > 127 && (Character.isSpaceChar(c) || c == 0xFEFF || c == 0x200B || c == 0x200E || c == 0x200F));
    }
}
