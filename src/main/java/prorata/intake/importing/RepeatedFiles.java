package prorata.intake.importing;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import prorata.intake.importing.Import.ImportState;
import prorata.intake.salesfile.Warning;
import prorata.platform.store.View;
import prorata.platform.table.Table;
import prorata.platform.value.Id;
import prorata.platform.value.Name;
import prorata.refusal.Refusal;

/**
 * Catches the mistakes that would give a whole file's sales new identities, which no check of single rows can. A copy of
 * an earlier import is refused, unless it is short enough to be alike by chance: then it gets a warning.
 */
record RepeatedFiles(Fingerprint own, @Nullable Name feed, IdentityScheme scheme, long rows) {
    static RepeatedFiles of(PostingPlan plan) {
        return new RepeatedFiles(plan.fingerprint(), plan.feed(), plan.schemeOrPlain(), plan.rows());
    }

    /** For a file with rows to post. */
    Optional<Warning> requireNew(View view) {
        List<Warning> warnings = standing(view)
                .flatMap(earlier -> compare(earlier.plan(), earlier.id()).stream())
                .toList();
        return warnings.stream().findFirst();
    }

    /** Whether this very file has been imported with no period in its rows' identities. */
    boolean hadNoPeriod(View view) {
        return standing(view)
                .map(StoredImport::plan)
                .anyMatch(earlier ->
                        isSameFile(earlier) && earlier.schemeOrPlain().period() == null);
    }

    /** The imports of this very file that took the same rows from it. */
    List<Id> earlierSendings(View view, PostingPlan plan) {
        return ImportTable.similarTo(view, own).stream()
                .filter(earlier -> isSameFile(earlier.plan())
                        && !scheme.isAnotherPeriodThan(earlier.plan().schemeOrPlain())
                        && earlier.plan().skippedRows().containsAll(plan.skippedRows()))
                .map(StoredImport::id)
                .toList();
    }

    private boolean isSameFile(PostingPlan earlier) {
        return own.hasValuesOf(earlier.fingerprint()) && Objects.equals(feed, earlier.feed());
    }

    /** The imports with a like file whose rows are in the ledger, or on their way. */
    private Stream<StoredImport> standing(View view) {
        return ImportTable.similarTo(view, own).stream()
                .filter(earlier -> earlier.state() == ImportState.RUNNING
                        || earlier.progress().holdsRows()
                        || (earlier.progress().alreadyImported() > 0
                                && !OverlapTable.lacksAllRows(view, earlier.id())));
    }

    private Optional<Warning> compare(PostingPlan earlier, Id id) {
        boolean sameIds = Objects.equals(own.ids(), earlier.fingerprint().ids());
        if (own.hasValuesOf(earlier.fingerprint())) {
            return compareWithItself(earlier, id, sameIds);
        }
        if (!Objects.equals(feed, earlier.feed())
                || (sameIds && own.ids() != null)
                || scheme.isAnotherPeriodThan(earlier.schemeOrPlain())) {
            return Optional.empty();
        }
        String likeness = "This file has the same amounts, days, references and payees as import " + id
                + ", but other columns or values, so it looks like an edited copy";
        if (rows >= Fingerprint.TOO_MANY_FOR_CHANCE) {
            throw Table.invalid(likeness + " that would be posted twice. Use the original export, or undo that import;"
                    + " or, if these really are other sales, give the option date, period or reference to tell them apart,"
                    + " or a feed of their own.");
        }
        return warning(likeness + ". If it is one, post only one of the two.");
    }

    private Optional<Warning> compareWithItself(PostingPlan earlier, Id id, boolean sameIds) {
        IdentityScheme then = earlier.schemeOrPlain();
        if (!Objects.equals(feed, earlier.feed())) {
            throw Table.invalid("This file was already imported "
                    + (earlier.feed() == null ? "with no feed" : "under the feed " + Refusal.quote(earlier.feed()))
                    + " (import " + id
                    + "), and another feed would post it twice. Use the same feed, or undo that import.");
        }
        if (!sameIds) {
            throw Table.invalid("This file was already imported with other ids (import " + id
                    + "), and these would post it twice. Give the option id as then, and use the original export.");
        }
        if (scheme.isAnotherPeriodThan(then)) {
            return warning("This file has the very rows of import " + id + ", whose period was " + then.period()
                    + ". Check that " + scheme.period() + " is right.");
        }
        if (!scheme.equals(then)) {
            throw Table.invalid("This file was already imported with another ignore or period (import " + id
                    + "), and these could post its rows twice. Give them as then, or undo that import.");
        }
        return Optional.empty();
    }

    private Optional<Warning> warning(String detail) {
        return Optional.of(new Warning(Warning.Code.POSSIBLE_REPEATS, rows, detail));
    }
}
