package prorata.intake.importing;

import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import prorata.intake.importing.Import.ImportState;
import prorata.intake.importing.Import.ImportTotals;
import prorata.money.Asset;

/**
 * What has become of an import's rows so far.
 *
 * @param batches how many have been posted, which is also the number of the next
 */
record ImportProgress(
        long batches,
        long distributed,
        long refunded,
        long alreadyImported,
        long failed,
        SortedMap<String, ImportTotals> totals) {
    /** @param assets those of the file, whose totals are shown even if nothing is posted in them */
    static ImportProgress beforePosting(long alreadyImported, long failed, Set<Asset> assets) {
        SortedMap<String, ImportTotals> zeros = new TreeMap<>();
        assets.forEach(asset -> zeros.put(asset.code(), ImportTotals.of(asset.amount(0))));
        return new ImportProgress(0, 0, 0, alreadyImported, failed, zeros);
    }

    ImportProgress plusPosted(StagedRow row) {
        SortedMap<String, ImportTotals> sums = new TreeMap<>(totals);
        sums.merge(row.asset(), ImportTotals.of(row.amount()), ImportTotals::plus);
        return row.amount().signum() > 0
                ? new ImportProgress(batches, distributed + 1, refunded, alreadyImported, failed, sums)
                : new ImportProgress(batches, distributed, refunded + 1, alreadyImported, failed, sums);
    }

    ImportProgress plusAlreadyImported() {
        return new ImportProgress(batches, distributed, refunded, alreadyImported + 1, failed, totals);
    }

    ImportProgress plusFailed() {
        return new ImportProgress(batches, distributed, refunded, alreadyImported, failed + 1, totals);
    }

    ImportProgress plusBatch() {
        return new ImportProgress(batches + 1, distributed, refunded, alreadyImported, failed, totals);
    }

    /** The rows that are in the ledger, through this import or an earlier one. */
    long inLedger() {
        return distributed + refunded + alreadyImported;
    }

    ImportState finalState() {
        return failed == 0 ? ImportState.COMPLETED : ImportState.COMPLETED_WITH_ERRORS;
    }
}
