package prorata.intake.importing;

import java.util.List;
import java.util.Optional;
import org.springframework.stereotype.Component;
import prorata.intake.salesfile.WrittenItem;
import prorata.platform.store.Transaction;
import prorata.platform.value.Id;
import prorata.platform.value.Name;
import prorata.refusal.Refusal;

/** Sets rows aside until their item comes, and drops those of an import that is undone. */
@Component
final class WaitingRows {
    private final UnmatchedWorkflow workflow;

    WaitingRows(UnmatchedWorkflow workflow) {
        this.workflow = workflow;
    }

    void add(Transaction tx, StoredImport subject, StagedRow row) {
        if (row.refundOf() == null) {
            put(tx, subject, row, row);
        } else {
            addBehindSale(tx, subject, row, row);
        }
    }

    /**
     * It is tried again by itself, since no item need tell of its sale's coming.
     *
     * @param sale the refund itself, if its sale is not waiting
     */
    void addBehindSale(Transaction tx, StoredImport subject, StagedRow refund, StagedRow sale) {
        workflow.retryLater(tx, put(tx, subject, refund, sale), "A refund waits for its sale.");
    }

    /** For a row that has its item or rule, but that the ledger will not take as things are. */
    void addRefused(Transaction tx, StoredImport subject, StagedRow row, Refusal refusal) {
        workflow.retryLater(tx, put(tx, subject, row, row), refusal.detail());
    }

    /** Drops a batch, and gives the import as it then is. Empty if it had none left. */
    Optional<StoredImport> drop(Transaction tx, StoredImport subject) {
        List<WaitingRowTable.Waiting> batch = WaitingRowTable.batchOf(tx, subject.id());
        ImportProgress progress = subject.progress();
        for (WaitingRowTable.Waiting waiting : batch) {
            Unmatched unmatched = UnmatchedTable.get(tx, waiting.unmatched());
            WaitingRowTable.delete(tx, waiting);
            UnmatchedTable.saveSums(tx, unmatched.plus(waiting.row(), -1));
            progress = unmatched.reason() == null
                    ? progress.plusWaiting(-waiting.row().rows())
                    : progress;
        }
        return batch.isEmpty() ? Optional.empty() : Optional.of(ImportTable.saveProgress(tx, subject, progress));
    }

    /** @param like the row whose identifiers it waits under */
    private static Id put(Transaction tx, StoredImport subject, StagedRow row, StagedRow like) {
        Name known = like.item() == null ? subject.plan().rule() : like.item();
        WrittenItem written =
                like.written() == null ? new WrittenItem(List.of(String.valueOf(known)), null) : like.written();
        Unmatched unmatched = UnmatchedTable.open(tx, written);
        WaitingRowTable.insert(tx, unmatched.id(), subject.id(), row.waitingSince(tx.now()));
        UnmatchedTable.saveSums(tx, unmatched.plus(row, 1));
        return unmatched.id();
    }
}
