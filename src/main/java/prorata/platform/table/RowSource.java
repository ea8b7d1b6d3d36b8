package prorata.platform.table;

import java.util.function.Predicate;

/** One way of reading a file as rows: a delimiter for a text file, or a sheet of a workbook. */
interface RowSource {
    /** Gives the rows in order, for as long as the visitor returns true. */
    void read(Predicate<TableRow> visitor);
}
