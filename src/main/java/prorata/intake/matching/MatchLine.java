package prorata.intake.matching;

import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;
import prorata.platform.value.Id;

/**
 * One reference in one asset, on both sides.
 *
 * @param reference absent for the line that gathers the rows, or the distributions, that have none
 * @param file the sum of the file's rows
 * @param ledger the sum of the distributions, less the clawbacks if the file lists a refund
 * @param difference file less ledger
 * @param row the first of the file's rows
 * @param entry the first of the ledger's entries
 */
public record MatchLine(
        MatchStatus status,
        @Nullable String reference,
        String asset,
        BigDecimal file,
        BigDecimal ledger,
        BigDecimal difference,
        long rows,
        long entries,
        @Nullable Long row,
        @Nullable Id entry) {
    /** In the order of a report, which has what needs attention first. */
    public enum MatchStatus {
        DIFFERS,
        ONLY_IN_FILE,
        ONLY_IN_LEDGER,
        MATCHED
    }
}
