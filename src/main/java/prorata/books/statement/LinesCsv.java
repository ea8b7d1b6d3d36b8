package prorata.books.statement;

import java.io.OutputStream;
import java.util.List;
import java.util.stream.Stream;
import prorata.platform.csv.CsvOutput;

/** One row for each line and no totals, so that an asset's amounts sum to its closing balance less its opening one. */
public final class LinesCsv {
    private LinesCsv() {}

    public static void write(PeriodStatement statement, Stream<StatementLine> lines, OutputStream out) {
        List<LineColumn> columns = LineColumn.of(statement);
        CsvOutput csv =
                new CsvOutput(out, columns.stream().map(LineColumn::header).toArray(String[]::new));
        // Not an iterator, which would gather all that a flatMap gives.
        lines.forEachOrdered(line -> csv.row(
                columns.stream().map(column -> column.cell().apply(line)).toArray()));
        csv.flush();
    }
}
