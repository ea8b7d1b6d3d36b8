package prorata.intake.salesfile;

import java.math.BigDecimal;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Compares the totals that a file states with its rows, since a difference means that rows are missing or misread. */
final class StatedTotals {
    private long differing;
    private @Nullable String first;

    /** A total may cover all rows or a section, and may be rounded to fewer places than the rows have. */
    void compare(long row, BigDecimal stated, RowsAbove rows) {
        BigDecimal rounding = BigDecimal.valueOf(5, Math.max(stated.scale(), 2) + 1);
        boolean agrees = Stream.of(rows.all(), rows.section())
                .flatMap(sums -> Stream.of(sums.written(), sums.taken()))
                .anyMatch(sum -> sum.subtract(stated).abs().compareTo(rounding) <= 0);
        if (!agrees && differing++ == 0) {
            RowsAbove.Sums sums = rows.section().rows() > 0 ? rows.section() : rows.all();
            first = "Row " + row + " states a total of " + stated.toPlainString() + ", but its rows add up to "
                    + sums.written().toPlainString() + ". Only the rows count. Check that the export is whole,"
                    + " and that the options amount and refund_when read it as meant.";
        }
    }

    Optional<Warning> warning() {
        return Optional.ofNullable(first).map(detail -> new Warning(Warning.Code.STATED_TOTAL, differing, detail));
    }
}
