package prorata.intake.importing;

import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import prorata.intake.salesfile.Fault;
import prorata.platform.value.Id;

/**
 * A file whose rows have all been checked, and of which nothing is in the ledger's database yet.
 *
 * @param faults those of the earliest rows
 * @param overlaps the imports that posted the rows that it leaves out
 * @param summaries the rows behind those in the batches, if rows are summed
 */
record CheckedFile(
        PostingPlan plan,
        ImportProgress progress,
        List<Fault> faults,
        Batches batches,
        Set<Id> overlaps,
        @Nullable Summaries summaries) {
    boolean hasBadRows() {
        return !faults.isEmpty();
    }
}
