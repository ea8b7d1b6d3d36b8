package prorata.books.statement;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A table of a statement, in words. Its first column names things, and the others are figures.
 *
 * @param note explains it, under the title
 */
public record PrintedTable(String title, @Nullable String note, String subject, List<String> columns, List<Row> rows) {
    public enum Style {
        LINE,
        /** Sums the members that follow it. */
        GROUP,
        MEMBER,
        TOTAL
    }

    /** @param detail follows the label, more quietly */
    public record Row(Style style, String label, @Nullable String detail, List<String> figures) {}
}
