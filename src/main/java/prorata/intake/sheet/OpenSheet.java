package prorata.intake.sheet;

import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import prorata.intake.salesfile.Faults;
import prorata.platform.table.EncodingGuess;
import prorata.platform.table.Header;
import prorata.platform.table.Table;
import prorata.platform.table.TableRow;
import prorata.refusal.Code;
import prorata.refusal.Refusal;

/** The rows below a sheet's header, and the faults that have been found in them. */
final class OpenSheet {
    private static final int MAX_ROWS = 500_000;

    private final Table table;
    private final Faults faults = new Faults();

    OpenSheet(Table table) {
        this.table = table;
    }

    Header header() {
        return table.header();
    }

    boolean isText() {
        return table.isText();
    }

    Faults faults() {
        return faults;
    }

    /** Gives every row that has something in it, other than the header again. */
    void forEachRow(Consumer<TableRow> visitor) {
        Header header = header();
        table.readAll(row -> {
            if (row.number() < header.row().number() || row.cells().isEmpty()) {
                return;
            }
            if (row.number() > MAX_ROWS) {
                throw new Refusal(Code.TOO_LARGE, "The sheet has more than " + MAX_ROWS + " rows; send it in parts.");
            }
            requireLegible(row);
            if (!header.isRepeatedBy(row)) {
                visitor.accept(row);
            }
        });
    }

    /** Null if the cell is empty, and also if the parser refuses it, which is then a fault of its row and column. */
    <T> @Nullable T read(TableRow row, int column, Function<String, T> parser) {
        String cell = row.value(column);
        try {
            return cell.isEmpty() ? null : parser.apply(cell);
        } catch (Refusal refusal) {
            faults.add(row.number(), Heading.nameOf(header(), column), refusal);
            return null;
        }
    }

    /** Whether each of its cells has a heading; if not, that is its fault. */
    boolean checkWidth(TableRow row) {
        boolean fits = row.cells().size() <= header().width();
        if (!fits) {
            fault(
                    row.number(),
                    "It has " + Refusal.quote(row.cell(row.cells().size() - 1)) + " beyond the last heading."
                            + " Put quotes around a cell that holds the delimiter, or give that column a heading.");
        }
        return fits;
    }

    void fault(long row, String cause) {
        faults.add(row, null, Table.invalid(cause));
    }

    /** A name in the wrong code page would be a new payee. */
    private void requireLegible(TableRow row) {
        EncodingGuess guess = table.encodingGuess();
        for (String cell : row.cells()) {
            if (guess != null && !guess.fits(cell)) {
                throw guess.refusal(row.number(), cell);
            }
        }
    }
}
