package prorata.intake.salesfile;

import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import prorata.intake.salesfile.FileOptions.DateOrder;
import prorata.intake.salesfile.FileOptions.DecimalMark;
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
    private final Evidence<DecimalMark> marks;
    private final Evidence<DateOrder> orders;

    ColumnFormats(Layout layout) {
        this.layout = layout;
        marks = new Evidence<>(DecimalMark.POINT, DecimalMark.COMMA, layout.header.width());
        orders = new Evidence<>(DateOrder.DMY, DateOrder.MDY, layout.header.width());
    }

    /** Give it every row below the header, before asking about any. */
    void survey(TableRow row) {
        for (int column = 0; column < Math.min(row.cells().size(), layout.header.width()); column++) {
            WrittenNumber number = row.numberAt(column);
            WrittenDate date = number == null ? WrittenDate.read(row.cell(column)) : null;
            if (number != null) {
                marks.add(column, number.withPoint() != null, number.withComma() != null);
            } else if (date != null) {
                orders.add(column, date.dayFirst() != null, date.monthFirst() != null);
            }
        }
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
