package prorata.books.salesfile;

import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import prorata.books.table.Figure;
import prorata.books.table.Header;
import prorata.books.table.Table;
import prorata.books.table.TableRow;
import prorata.books.table.WesternText;
import prorata.books.table.WrittenDate;
import prorata.refusal.Refusal;

/** Each column's decimal mark and order of day and month, from the cells of the whole column that allow only one. */
public final class Formats {
    /** For each column, the cells that fit only the first of two readings, and those that fit only the second. */
    private static final class Evidence<E> {
        private final E first;
        private final E second;
        private final long[] forFirst;
        private final long[] forSecond;

        Evidence(E first, E second, int columns) {
            this.first = first;
            this.second = second;
            forFirst = new long[columns];
            forSecond = new long[columns];
        }

        void add(int column, boolean fitsFirst, boolean fitsSecond) {
            if (fitsFirst != fitsSecond) {
                (fitsFirst ? forFirst : forSecond)[column]++;
            }
        }

        /** The majority, so that in a column of both kinds it is the odd cells that are reported. */
        Optional<E> verdict(int column) {
            return column == Header.NONE || forFirst[column] + forSecond[column] == 0
                    ? Optional.empty()
                    : Optional.of(forFirst[column] >= forSecond[column] ? first : second);
        }
    }

    private final Layout layout;
    private final Evidence<FileOptions.DecimalMark> marks;
    private final Evidence<FileOptions.DateOrder> orders;
    private final Spans spans;
    private long lastRowWithAmount;
    private @Nullable String foreignText;
    private boolean readsBeyondAscii;

    /** Reads the whole table. */
    Formats(Table table, Layout layout) {
        this.layout = layout;
        spans = new Spans(layout);
        int width = layout.header.width();
        marks = new Evidence<>(FileOptions.DecimalMark.POINT, FileOptions.DecimalMark.COMMA, width);
        orders = new Evidence<>(FileOptions.DateOrder.DMY, FileOptions.DateOrder.MDY, width);
        table.read(row -> {
            if (row.number() > layout.header.row().number()) {
                survey(row);
            }
            if (table.encodingIsAssumed()) {
                surveyEncoding(row);
            }
            return true;
        });
    }

    /** The value of a figure in a column, or null if it does not fit the column's mark or nothing settles that. */
    public @Nullable BigDecimal valueOf(Figure figure, int column) {
        if (figure.withPoint() != null && figure.withComma() != null && !figure.isAmbiguous()) {
            return figure.withPoint();
        }
        return markOf(column)
                .map(mark -> mark == FileOptions.DecimalMark.POINT ? figure.withPoint() : figure.withComma())
                .orElse(null);
    }

    /** As {@link #valueOf}, for a date. */
    public @Nullable LocalDate dayOf(WrittenDate date, int column) {
        if (date.dayFirst() != null && date.dayFirst().equals(date.monthFirst())) {
            return date.dayFirst();
        }
        return orderOf(column)
                .map(order -> order == FileOptions.DateOrder.DMY ? date.dayFirst() : date.monthFirst())
                .orElse(null);
    }

    Optional<FileOptions.DecimalMark> markOf(int column) {
        Optional<FileOptions.DecimalMark> given = Optional.ofNullable(layout.options.decimal());
        return (layout.amount.contains(column)
                        ? given.or(() -> marks.verdict(column))
                        : marks.verdict(column).or(() -> given))
                .or(() -> layout.amount.stream()
                        .flatMap(factor -> marks.verdict(factor).stream())
                        .findFirst());
    }

    Optional<FileOptions.DateOrder> orderOf(int column) {
        Optional<FileOptions.DateOrder> given = Optional.ofNullable(layout.options.dateOrder());
        return (column == layout.date
                        ? given.or(() -> orders.verdict(column))
                        : orders.verdict(column).or(() -> given))
                .or(() -> orders.verdict(layout.date))
                .or(() -> Optional.ofNullable(layout.preset).map(Preset::dateOrder));
    }

    Spans spans() {
        return spans;
    }

    long lastRowWithAmount() {
        return lastRowWithAmount;
    }

    /** @param everyColumn whether the text of the columns that no option names matters too */
    void requireKnownEncoding(boolean everyColumn) {
        if (foreignText != null && (everyColumn || readsBeyondAscii)) {
            throw Table.invalid(
                    "The file is not UTF-8, and does not look like Windows-1252 either: " + foreignText
                            + ". Save it as UTF-8, or name its code page with the option encoding, such as windows-1250, windows-1251, Shift_JIS or GBK.");
        }
    }

    private void survey(TableRow row) {
        for (int column = 0; column < Math.min(row.cells().size(), layout.header.width()); column++) {
            Figure figure = row.figure(column);
            WrittenDate date = figure == null ? WrittenDate.read(row.cell(column)) : null;
            if (figure != null) {
                marks.add(column, figure.withPoint() != null, figure.withComma() != null);
                lastRowWithAmount = layout.amount.contains(column) ? row.number() : lastRowWithAmount;
            } else if (date != null) {
                orders.add(column, date.dayFirst() != null, date.monthFirst() != null);
            }
        }
        if (lastRowWithAmount == row.number()) {
            spans.survey(row);
        }
    }

    private void surveyEncoding(TableRow row) {
        readsBeyondAscii = readsBeyondAscii || layout.used().anyMatch(column -> !TableRow.isAscii(row.cell(column)));
        if (foreignText == null) {
            foreignText = row.cells().stream()
                    .filter(cell -> !WesternText.isPlausible(cell))
                    .findFirst()
                    .map(cell -> "row " + row.number() + " would read " + Refusal.quote(cell))
                    .orElse(null);
        }
    }
}
