package prorata.intake.importing;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;
import prorata.intake.salesfile.Fault;
import prorata.ledger.journal.Assets;
import prorata.money.Asset;
import prorata.platform.store.Outcome;
import prorata.platform.store.Transaction;
import prorata.refusal.Refusal;

/** Posts the rows of one batch. Each is looked up again, since another import may have posted it after the check. */
@Component
final class BatchPoster {
    private final Assets assets;
    private final RowPoster poster;
    private final WaitingRows waiting;

    BatchPoster(Assets assets, RowPoster poster, WaitingRows waiting) {
        this.assets = assets;
        this.poster = poster;
        this.waiting = waiting;
    }

    ImportProgress post(Transaction tx, StoredImport subject, List<StagedRow> rows) {
        return post(tx, subject, rows, false);
    }

    /** @param keepsRefused whether a row that the ledger refuses waits, because it has no file to come again in */
    ImportProgress post(Transaction tx, StoredImport subject, List<StagedRow> rows, boolean keepsRefused) {
        PostingPlan plan = subject.plan();
        PostedRows posted = new PostedRows(tx, assets, plan.feed(), plan.schemeOrPlain(), rows);
        FeedCarry carry = new FeedCarry(tx, plan, subject.progress());
        ImportProgress progress = subject.progress();
        for (StagedRow row : rows) {
            ImportProgress before = progress;
            Outcome<ImportProgress> outcome = tx.attempt(() -> take(tx, subject, row, posted, carry, before));
            Refusal refusal = outcome.refusal();
            if (refusal == null) {
                progress = outcome.orThrow();
            } else if (keepsRefused || row.summed() != null) {
                // A summary's rows become known whatever happens to it, so it cannot be sent again. It is kept instead.
                waiting.addRefused(tx, subject, row, refusal);
                progress = record(tx, subject, row, posted, null, progress);
            } else {
                ImportTable.addFault(
                        tx,
                        subject.id(),
                        progress.failed(),
                        Fault.of(row.number(), plan.columnAtFault(refusal), refusal));
                progress = progress.plusFailed();
            }
        }
        carry.save(tx, progress);
        return progress.plusBatch();
    }

    private ImportProgress take(
            Transaction tx,
            StoredImport subject,
            StagedRow row,
            PostedRows posted,
            FeedCarry carry,
            ImportProgress progress) {
        PostedRow earlier = posted.earlier(row);
        if (earlier != null) {
            OverlapTable.add(tx, subject.id(), earlier.importId());
            return progress.plusAlreadyImported();
        }
        PostedRow sale = posted.saleOf(row);
        Optional<StagedRow> waitingSale = WaitingRowTable.find(tx, sale);
        if (waitingSale.isPresent()) {
            waiting.addBehindSale(tx, subject, row, waitingSale.get());
            return record(tx, subject, row, posted, null, progress);
        }
        Optional<RowPoster.Posted> done = poster.post(tx, subject, row, sale, carry.of(row.postedAsset(), progress));
        // Nothing can refuse the row from here on.
        if (done.isEmpty()) {
            waiting.add(tx, subject, row);
        }
        return record(tx, subject, row, posted, done.orElse(null), progress);
    }

    /** @param done null for a row that waits */
    private ImportProgress record(
            Transaction tx,
            StoredImport subject,
            StagedRow row,
            PostedRows posted,
            RowPoster.@Nullable Posted done,
            ImportProgress progress) {
        Asset asset = assets.get(tx, row.postedAsset());
        long units = done == null ? 0 : done.posting().units();
        assets.markUsed(tx, asset);
        ImportedRowTable.addLine(tx, subject.id(), row, asset, units);
        posted.add(tx, subject.id(), row, units, done == null ? null : done.entry());
        return done == null ? progress.plusWaiting(row.rows()) : progress.plusPosted(row, done.posting());
    }
}
