package prorata.intake.importing;

import static java.util.Objects.requireNonNullElse;

import java.math.BigDecimal;
import java.util.List;
import java.util.SortedMap;
import org.jspecify.annotations.Nullable;
import prorata.intake.salesfile.Remark;
import prorata.intake.salesfile.Warning;
import prorata.platform.value.Name;
import prorata.refusal.Refusal;

/**
 * What the check of a file found, and all that posting needs to know of the options. It is stored as JSON, so whatever
 * a release adds must be nullable.
 *
 * @param rule for the rows that match no item; with none, they wait
 * @param batches how many there are to post
 * @param refundsByRule whether a refund whose sale is unknown is split by the rule
 * @param afterKeptFees whether a refund may exceed its sale by a fee that the provider kept
 * @param linked whether refunds name a Stripe charge, which they may exceed by any amount
 * @param carries whether fractions of a unit are carried
 * @param rates by the currency converted
 * @param options as they were given
 * @param summed null unless it has summaries
 */
record PostingPlan(
        Name principal,
        @Nullable Name rule,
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
        boolean afterKeptFees,
        @Nullable Boolean linked,
        @Nullable Boolean carries,
        @Nullable IdentityScheme scheme,
        @Nullable SortedMap<String, BigDecimal> rates,
        @Nullable List<Warning> warnings,
        @Nullable SortedMap<String, List<String>> options,
        @Nullable Summed summed) {
    /** The least and the greatest identity among the rows behind its summaries. */
    record Summed(RowIdentity first, RowIdentity last) {}

    boolean followsCharges() {
        return Boolean.TRUE.equals(linked);
    }

    boolean carriesFractions() {
        return Boolean.TRUE.equals(carries);
    }

    IdentityScheme schemeOrPlain() {
        return requireNonNullElse(scheme, IdentityScheme.PLAIN);
    }

    List<Warning> warningsOrNone() {
        return requireNonNullElse(warnings, List.of());
    }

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
