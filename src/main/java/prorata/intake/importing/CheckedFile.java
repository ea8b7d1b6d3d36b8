package prorata.intake.importing;

import java.util.List;
import prorata.intake.salesfile.Fault;

/**
 * A file whose rows have all been checked, and of which nothing is in the ledger's database yet.
 *
 * @param faults those of the earliest rows
 */
record CheckedFile(PostingPlan plan, ImportProgress progress, List<Fault> faults, Batches batches) {
    boolean hasBadRows() {
        return !faults.isEmpty();
    }
}
