package prorata.intake.salesfile;

import java.math.BigDecimal;
import java.util.BitSet;
import java.util.stream.IntStream;
import prorata.platform.table.TableRow;

/** What the rows of data so far add up to and look like, which a total among them is told by. */
final class RowsAbove {
    /** @param taken of the rows that the options take, with refunds as refunds */
    record Sums(long rows, BigDecimal written, BigDecimal taken) {
        static final Sums NONE = new Sums(0, BigDecimal.ZERO, BigDecimal.ZERO);

        Sums plus(BigDecimal moreWritten, BigDecimal moreTaken) {
            return new Sums(rows + 1, written.add(moreWritten), taken.add(moreTaken));
        }

        /** Without one of the rows that are taken. */
        Sums less(BigDecimal amount) {
            return new Sums(rows - 1, written.subtract(amount), taken.subtract(amount));
        }
    }

    private final Layout layout;

    /** The columns that every row so far has filled. */
    private final BitSet alwaysFilled = new BitSet();

    private Sums all = Sums.NONE;
    private Sums section = Sums.NONE;

    RowsAbove(Layout layout) {
        this.layout = layout;
        alwaysFilled.set(0, layout.header.width());
    }

    void add(TableRow row, BigDecimal amount) {
        BigDecimal taken = layout.choice.meetsConditions(row) ? layout.choice.signed(row, amount) : BigDecimal.ZERO;
        all = all.plus(amount, taken);
        section = section.plus(amount, taken);
        for (int column = alwaysFilled.nextSetBit(0); column >= 0; column = alwaysFilled.nextSetBit(column + 1)) {
            alwaysFilled.set(column, !row.value(column).isEmpty());
        }
    }

    Sums all() {
        return all;
    }

    /** Of the rows since the last total. */
    Sums section() {
        return section;
    }

    void endSection() {
        section = Sums.NONE;
    }

    boolean hasGap(TableRow row) {
        return gaps(row).findAny().isPresent();
    }

    /** A sale may leave a role empty, or a column that is filled down. */
    boolean hasGapThatNoSaleHas(TableRow row) {
        return gaps(row).anyMatch(column -> !layout.roles.containsValue(column) && !layout.filledDown.contains(column));
    }

    /** The columns that this row is the first to leave empty. A sum's columns are often empty by turns. */
    private IntStream gaps(TableRow row) {
        return alwaysFilled.stream()
                .filter(column -> all.rows() > 0 && row.value(column).isEmpty())
                .filter(column -> !layout.amount.contains(column) || !layout.formula.hasSum());
    }
}
