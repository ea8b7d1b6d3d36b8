package prorata.books.statement;

import static prorata.books.statement.PdfPages.INK;
import static prorata.books.statement.PdfPages.RULE;
import static prorata.books.statement.PdfPages.SOFT;

import java.io.IOException;
import java.util.List;
import prorata.books.statement.PrintedTable.Row;
import prorata.books.statement.PrintedTable.Style;

/** Draws a table over as many pages as it needs. Labels wrap; figures never do, and shrink if they must. */
final class PdfTable {
    private static final Lettering TITLE = new Lettering(11.5f, true, INK);
    private static final Lettering HEAD = new Lettering(8, true, SOFT);
    private static final Lettering PLAIN = new Lettering(9, false, INK);
    private static final Lettering STRONG = new Lettering(9, true, INK);
    private static final Lettering QUIET = new Lettering(7.5f, false, SOFT);
    private static final Lettering NOTE = new Lettering(8.5f, false, SOFT);
    private static final float PADDING = 2.6f;
    private static final float ROW = PLAIN.lineHeight() + 2 * PADDING;
    private static final float GAP = 14;
    private static final float INDENT = 10;
    private static final float MIN_COLUMN = 58;
    private static final float MOST_FOR_FIGURES = 0.68f;
    /** A table of no more rows than this is kept on one page. */
    private static final int SHORT = 8;

    private final PdfPages pages;
    private final PrintedTable table;
    private final float left;
    private final float width;
    private final float[] columns;
    private final float shrink;
    private final float labelRoom;

    PdfTable(PdfPages pages, PrintedTable table, float left, float width) {
        this.pages = pages;
        this.table = table;
        this.left = left;
        this.width = width;
        columns = new float[table.columns().size()];
        float wanted = 0;
        for (int column = 0; column < columns.length; column++) {
            float widest = HEAD.width(table.columns().get(column));
            for (Row row : table.rows()) {
                widest = Math.max(widest, STRONG.width(row.figures().get(column)));
            }
            columns[column] = Math.max(MIN_COLUMN, widest + GAP);
            wanted += columns[column];
        }
        shrink = Math.min(1, width * MOST_FOR_FIGURES / wanted);
        labelRoom = width - wanted * shrink;
    }

    /** With its title, which is never left alone at the foot of a page. */
    void draw() throws IOException {
        int kept = table.rows().size() <= SHORT ? table.rows().size() : 3;
        pages.makeRoom(TITLE.lineHeight() + (table.note() == null ? 4 : 2 * NOTE.lineHeight()) + (kept + 1) * ROW);
        pages.paragraph(table.title(), left, width, TITLE);
        String note = table.note();
        if (note != null) {
            pages.paragraph(note, left, width, NOTE);
        }
        pages.y += 4;
        drawUnder(table.subject());
    }

    /** With its title in place of the first column's heading. */
    void drawCompactly() throws IOException {
        drawUnder(table.title());
    }

    /** Enough for {@link #drawCompactly}, even if one label wraps. */
    static float compactHeight(PrintedTable table) {
        return (table.rows().size() + 2) * ROW;
    }

    private void drawUnder(String heading) throws IOException {
        head(heading);
        List<Row> rows = table.rows();
        String group = "";
        for (int at = 0; at < rows.size(); at++) {
            Row row = rows.get(at);
            boolean leads = row.style() == Style.GROUP
                    || (at + 1 < rows.size() && rows.get(at + 1).style() == Style.TOTAL);
            group = row.style() == Style.GROUP ? row.label() : group;
            row(row, leads ? ROW : 0, row.style() == Style.MEMBER ? group : table.title());
        }
    }

    private void head(String heading) {
        pages.text(HEAD.shorten(heading, labelRoom), left, pages.y + PADDING, HEAD);
        figures(table.columns(), pages.y + PADDING, HEAD);
        pages.y += HEAD.lineHeight() + 2 * PADDING;
        pages.fill(left, pages.y - 0.7f, width, 0.7f, INK);
    }

    /** @param following room for the next row, if the two must not be parted */
    private void row(Row row, float following, String partOf) throws IOException {
        Lettering lettering = row.style() == Style.GROUP || row.style() == Style.TOTAL ? STRONG : PLAIN;
        float indent = row.style() == Style.MEMBER ? INDENT : 0;
        float room = labelRoom - indent;
        List<String> label = lettering.wrap(row.label(), room);
        String detail = row.detail() == null ? "" : row.detail();
        float labelEnd = lettering.width(label.get(label.size() - 1)) + 6;
        boolean beside = detail.isEmpty() || labelEnd + QUIET.width(detail) <= room;
        List<String> below = beside ? List.of() : QUIET.wrap(detail, room);
        float height = label.size() * lettering.lineHeight() + below.size() * QUIET.lineHeight() + 2 * PADDING;
        if (pages.makeRoom(height + following)) {
            head(partOf + ", continued");
        }

        if (row.style() == Style.GROUP) {
            pages.fill(left, pages.y, width, height, 0xf3f6f4);
        } else if (row.style() == Style.TOTAL) {
            pages.fill(left, pages.y - 0.7f, width, 0.7f, INK);
        }
        float top = pages.y + PADDING;
        for (int line = 0; line < label.size(); line++) {
            pages.text(label.get(line), left + indent, top + line * lettering.lineHeight(), lettering);
        }
        float end = top + label.size() * lettering.lineHeight();
        if (beside) {
            pages.text(
                    detail,
                    left + indent + labelEnd,
                    end - lettering.lineHeight() + lettering.ascent() - QUIET.ascent(),
                    QUIET);
        }
        for (int line = 0; line < below.size(); line++) {
            pages.text(below.get(line), left + indent, end + line * QUIET.lineHeight(), QUIET);
        }
        figures(row.figures(), top, lettering);
        pages.y += height;
        if (row.style() != Style.TOTAL) {
            pages.fill(left, pages.y - 0.4f, width, 0.4f, RULE);
        }
    }

    private void figures(List<String> figures, float top, Lettering lettering) {
        Lettering fitted = lettering.scaled(shrink);
        float right = left + labelRoom;
        for (int column = 0; column < columns.length; column++) {
            right += columns[column] * shrink;
            pages.textEndingAt(figures.get(column), right, top + lettering.ascent() - fitted.ascent(), fitted);
        }
    }
}
