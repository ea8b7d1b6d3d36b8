package prorata.books.statement;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.time.LocalDate;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.io.output.CloseShieldOutputStream;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;

/** The rows of {@link LinesCsv} as an .xlsx file, written as they come. A full sheet is followed by another. */
public final class LinesWorkbook {
    public static final String MEDIA_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet";

    private static final int ROWS_IN_MEMORY = 500;
    /** Excel would read {@code _x0041_} as A. */
    private static final Pattern ESCAPE = Pattern.compile("_(?=x\\p{XDigit}{4}_)");

    private final Workbook workbook;
    private final List<LineColumn> columns;
    private final int rowsPerSheet;
    private Worksheet sheet;
    private int sheets;
    private int row;

    private LinesWorkbook(Workbook workbook, List<LineColumn> columns, int rowsPerSheet) {
        this.workbook = workbook;
        this.columns = columns;
        this.rowsPerSheet = rowsPerSheet;
        sheet = nextSheet();
    }

    public static void write(PeriodStatement statement, Stream<StatementLine> lines, OutputStream out)
            throws IOException {
        write(statement, lines, out, Worksheet.MAX_ROWS);
    }

    static void write(PeriodStatement statement, Stream<StatementLine> lines, OutputStream out, int rowsPerSheet)
            throws IOException {
        Workbook workbook = new Workbook(CloseShieldOutputStream.wrap(out), "Prorata", null);
        LinesWorkbook writer = new LinesWorkbook(workbook, LineColumn.of(statement), rowsPerSheet);
        lines.forEachOrdered(writer::add);
        workbook.finish();
    }

    private Worksheet nextSheet() {
        sheets++;
        Worksheet next = workbook.newWorksheet(sheets == 1 ? "Lines" : "Lines " + sheets);
        for (int column = 0; column < columns.size(); column++) {
            next.width(column, columns.get(column).width());
            next.inlineString(0, column, columns.get(column).header());
            next.style(0, column).bold().set();
        }
        next.freezePane(0, 1);
        row = 1;
        return next;
    }

    private void add(StatementLine line) {
        try {
            if (row == rowsPerSheet) {
                sheet.finish();
                sheet = nextSheet();
            } else if (row % ROWS_IN_MEMORY == 0) {
                sheet.flush();
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        for (int column = 0; column < columns.size(); column++) {
            Object cell = columns.get(column).cell().apply(line);
            if (cell instanceof Number number) {
                sheet.value(row, column, number);
            } else if (cell instanceof LocalDate day) {
                sheet.value(row, column, day);
                sheet.style(row, column).format("yyyy-mm-dd").set();
            } else if (cell != null) {
                // A shared string would stay in memory until the end.
                sheet.inlineString(row, column, ESCAPE.matcher(cell.toString()).replaceAll("_x005F_"));
            }
        }
        row++;
    }
}
