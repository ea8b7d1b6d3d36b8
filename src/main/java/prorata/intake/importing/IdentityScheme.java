package prorata.intake.importing;

import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What, besides their values, makes the identities of a file's rows that have no id.
 *
 * @param period of the undated rows
 * @param periodIsGiven whether an option gave it. One from a title is not applied to a row with a date in any cell, since
 *     overlapping exports of such rows have different titles
 * @param ignored the columns left out, by the names that digests use
 */
record IdentityScheme(@Nullable String period, boolean periodIsGiven, List<String> ignored) {
    static final IdentityScheme PLAIN = new IdentityScheme(null, false, List.of());

    boolean hasPeriodOf(IdentityScheme other) {
        return Objects.equals(period, other.period);
    }

    /** Whether both have a period, and so equal rows of theirs are different sales. */
    boolean isAnotherPeriodThan(IdentityScheme other) {
        return period != null && other.period != null && !hasPeriodOf(other);
    }

    @Nullable
    String periodOf(RowValues.Digest values) {
        return periodIsGiven || values.hour().isEmpty() ? period : null;
    }
}
