package prorata.intake.salesfile;

import java.math.BigDecimal;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import prorata.platform.table.TableRow;

/** Watches the first and last rows of data for a total whose label is not known, which would double the file's money. */
final class PossibleTotal {
    /** Among fewer, one sale is often the sum of the others. */
    private static final int FEWEST_OTHERS = 3;

    private record End(TableRow row, BigDecimal amount) {}

    private final Layout layout;
    private @Nullable End first;
    private @Nullable End last;

    PossibleTotal(Layout layout) {
        this.layout = layout;
    }

    void add(TableRow row, BigDecimal amount) {
        last = new End(row, amount);
        first = first == null ? last : first;
    }

    /** @param all of the rows that were added */
    Optional<Warning> warning(RowsAbove.Sums all) {
        if (first == null || last == null || all.rows() <= FEWEST_OTHERS) {
            return Optional.empty();
        }
        return Stream.of(first, last)
                .filter(end -> isTakenWithNoDateOrId(end.row()))
                .filter(end -> TotalRows.isNearSum(end.amount(), all.less(end.amount())))
                .findFirst()
                .map(end -> new Warning(
                        Warning.Code.POSSIBLE_TOTAL,
                        1,
                        "Row " + end.row().number() + " has " + end.amount().toPlainString()
                                + ", which is what the other rows add up to, but is read as one of them."
                                + " If it is their total, remove it or leave it out with the option where."));
    }

    private boolean isTakenWithNoDateOrId(TableRow row) {
        return layout.choice.meetsConditions(row)
                && layout.dateOf(row) == null
                && !row.hasAnyDate()
                && row.value(layout.id).isEmpty();
    }
}
