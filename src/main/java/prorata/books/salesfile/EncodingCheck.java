package prorata.books.salesfile;

import org.jspecify.annotations.Nullable;
import prorata.books.table.Table;
import prorata.books.table.TableRow;
import prorata.books.table.WesternText;
import prorata.refusal.Refusal;

/** Watches a file that was taken for Windows-1252, for text that shows it to be in another code page. */
final class EncodingCheck {
    private final Layout layout;
    private @Nullable String foreignText;
    private boolean usesMoreThanAscii;

    EncodingCheck(Layout layout) {
        this.layout = layout;
    }

    void survey(TableRow row) {
        usesMoreThanAscii = usesMoreThanAscii || layout.used().anyMatch(column -> !TableRow.isAscii(row.cell(column)));
        if (foreignText == null) {
            foreignText = row.cells().stream()
                    .filter(cell -> !WesternText.isPlausible(cell))
                    .findFirst()
                    .map(cell -> "row " + row.number() + " would read " + Refusal.quote(cell))
                    .orElse(null);
        }
    }

    /** ASCII is the same in every code page, so a wrong one does no harm to columns that have nothing else. */
    void requireUsedColumnsLegible() {
        if (usesMoreThanAscii) {
            requireAllLegible();
        }
    }

    void requireAllLegible() {
        if (foreignText != null) {
            throw Table.invalid("The file is not UTF-8, and does not look like Windows-1252 either: " + foreignText
                    + ". Save it as UTF-8, or name its code page with the option encoding,"
                    + " such as windows-1250, windows-1251, Shift_JIS or GBK.");
        }
    }
}
