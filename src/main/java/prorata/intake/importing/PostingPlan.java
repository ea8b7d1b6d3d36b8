package prorata.intake.importing;

import java.util.List;
import org.jspecify.annotations.Nullable;
import prorata.intake.salesfile.Remark;
import prorata.platform.value.Name;
import prorata.refusal.Refusal;

/**
 * What the check of a file found, and all that posting needs to know of the options.
 *
 * @param batches how many there are to post
 * @param refundsByRule whether a refund whose sale is unknown is split by the rule
 * @param afterKeptFees whether a refund may exceed its sale by a fee that the provider kept
 */
record PostingPlan(
        Name principal,
        Name rule,
        @Nullable Name feed,
        @Nullable String preset,
        @Nullable String fileName,
        Fingerprint fingerprint,
        long rows,
        long batches,
        List<Remark> skippedRows,
        List<Remark> otherRows,
        String amountColumn,
        @Nullable String refundOfColumn,
        boolean refundsByRule,
        boolean afterKeptFees) {
    /** For a row that the ledger refuses. */
    @Nullable
    String columnAtFault(Refusal refusal) {
        return switch (refusal.code()) {
            case NOT_FOUND -> refundOfColumn;
            case MISSING_ROLE -> null;
            default -> amountColumn;
        };
    }
}
