package prorata.intake.salesfile;

import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import prorata.intake.salesfile.FileOptions.DateOrder;
import prorata.intake.salesfile.FileOptions.DecimalMark;
import prorata.platform.table.CellMemo;
import prorata.platform.table.Header;
import prorata.platform.table.TableRow;
import prorata.platform.table.WrittenDate;
import prorata.platform.table.WrittenNumber;

/** Each column's decimal mark and order of day and month, from the cells of the whole column that allow only one. */
public final class ColumnFormats {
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

        void add(int column, E reading) {
            (reading.equals(first) ? forFirst : forSecond)[column]++;
        }

        /** The majority, so that in a column of both kinds it is the odd cells that are reported. */
        Optional<E> verdict(int column) {
            return column == Header.NONE || forFirst[column] + forSecond[column] == 0
                    ? Optional.empty()
                    : Optional.of(forFirst[column] >= forSecond[column] ? first : second);
        }
    }

    /** The one reading that a cell allows, if it does not allow both or neither. */
    private enum Clue {
        POINT,
        COMMA,
        DAY_FIRST,
        MONTH_FIRST,
        NONE
    }

    private final Layout layout;
    private final CellMemo<Clue> clues;
    private final Evidence<DecimalMark> marks;
    private final Evidence<DateOrder> orders;

    ColumnFormats(Layout layout) {
        this.layout = layout;
        clues = new CellMemo<>(layout.header, ColumnFormats::clueIn);
        marks = new Evidence<>(DecimalMark.POINT, DecimalMark.COMMA, layout.header.width());
        orders = new Evidence<>(DateOrder.DMY, DateOrder.MDY, layout.header.width());
    }

    /** Give it every row below the header, before asking about any. */
    void survey(TableRow row) {
        for (int column = 0; column < Math.min(row.cells().size(), layout.header.width()); column++) {
            String cell = row.cell(column);
            boolean mayTell = WrittenNumber.mayShowMark(cell) || WrittenDate.mayShowOrder(cell);
            switch (mayTell ? clues.of(row, column) : Clue.NONE) {
                case POINT -> marks.add(column, DecimalMark.POINT);
                case COMMA -> marks.add(column, DecimalMark.COMMA);
                case DAY_FIRST -> orders.add(column, DateOrder.DMY);
                case MONTH_FIRST -> orders.add(column, DateOrder.MDY);
                case NONE -> {}
            }
        }
    }

    private static Clue clueIn(TableRow row, int column) {
        WrittenNumber number = row.numberAt(column);
        if (number != null) {
            return clue(number.withPoint() != null, Clue.POINT, number.withComma() != null, Clue.COMMA);
        }
        WrittenDate date = WrittenDate.read(row.cell(column));
        return date == null
                ? Clue.NONE
                : clue(date.dayFirst() != null, Clue.DAY_FIRST, date.monthFirst() != null, Clue.MONTH_FIRST);
    }

    private static Clue clue(boolean fitsFirst, Clue first, boolean fitsSecond, Clue second) {
        return fitsFirst == fitsSecond ? Clue.NONE : fitsFirst ? first : second;
    }

    /** The value of a number in a column, or null if it does not fit the column's mark or nothing settles that. */
    public @Nullable BigDecimal valueOf(WrittenNumber number, int column) {
        if (number.withPoint() != null && number.withComma() != null && !number.isAmbiguous()) {
            return number.withPoint();
        }
        return markOf(column)
                .map(mark -> mark == DecimalMark.POINT ? number.withPoint() : number.withComma())
                .orElse(null);
    }

    /** As {@link #valueOf}, for a date. */
    public @Nullable LocalDate dayOf(WrittenDate date, int column) {
        if (date.dayFirst() != null && date.dayFirst().equals(date.monthFirst())) {
            return date.dayFirst();
        }
        return orderOf(column)
                .map(order -> order == DateOrder.DMY ? date.dayFirst() : date.monthFirst())
                .orElse(null);
    }

    /** The option speaks of the amount. Other columns matter only to identity, which options should not change. */
    Optional<DecimalMark> markOf(int column) {
        Optional<DecimalMark> given = Optional.ofNullable(layout.options.decimal());
        return (layout.amount.contains(column)
                        ? given.or(() -> marks.verdict(column))
                        : marks.verdict(column).or(() -> given))
                .or(() -> layout.amount.stream()
                        .flatMap(factor -> marks.verdict(factor).stream())
                        .findFirst());
    }

    /** As {@link #markOf}, for dates. */
    Optional<DateOrder> orderOf(int column) {
        Optional<DateOrder> given = Optional.ofNullable(layout.options.dateOrder());
        return (column == layout.date
                        ? given.or(() -> orders.verdict(column))
                        : orders.verdict(column).or(() -> given))
                .or(() -> orders.verdict(layout.date))
                .or(() -> Optional.ofNullable(layout.preset).map(Preset::dateOrder));
    }
}
