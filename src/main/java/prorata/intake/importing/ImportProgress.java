package prorata.intake.importing;

import java.math.BigDecimal;
import java.util.Collection;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import prorata.intake.importing.Import.ImportState;
import prorata.intake.importing.Import.ImportTotals;
import prorata.intake.salesfile.Remark;
import prorata.money.Asset;

/**
 * What has become of an import's rows so far. It is stored as JSON, so whatever a release adds must be nullable.
 *
 * @param batches how many have been posted, which is also the number of the next
 * @param carried by asset, what the posted rows came to beyond their whole units
 * @param waiting the rows that wait for an item
 */
record ImportProgress(
        long batches,
        long distributed,
        long refunded,
        long alreadyImported,
        long failed,
        SortedMap<String, ImportTotals> totals,
        @Nullable SortedMap<String, BigDecimal> carried,
        @Nullable Long waiting,
        @Nullable Remark dismissed) {
    /** @param assets those of the file, whose totals are shown even if nothing is posted in them */
    static ImportProgress beforePosting(long alreadyImported, long failed, Collection<Asset> assets) {
        SortedMap<String, ImportTotals> zeros = new TreeMap<>();
        assets.forEach(asset -> zeros.put(asset.code(), ImportTotals.of(asset.amount(0))));
        return new ImportProgress(0, 0, 0, alreadyImported, failed, zeros, null, null, null);
    }

    ImportProgress plusPosted(StagedRow row, RowPosting posting) {
        SortedMap<String, ImportTotals> sums = new TreeMap<>(totals);
        sums.merge(row.postedAsset(), ImportTotals.of(posting.asset().amount(posting.units())), ImportTotals::plus);
        SortedMap<String, BigDecimal> remainders = carried;
        if (posting.remainder().signum() != 0) {
            remainders = carried == null ? new TreeMap<>() : new TreeMap<>(carried);
            remainders.merge(row.postedAsset(), posting.remainder(), BigDecimal::add);
        }
        long sales = row.amount().signum() > 0 ? row.rows() : 0;
        return new ImportProgress(
                batches,
                distributed + sales,
                refunded + row.rows() - sales,
                alreadyImported,
                failed,
                sums,
                remainders,
                waiting,
                dismissed);
    }

    ImportProgress plusAlreadyImported() {
        return plus(0, 1, 0);
    }

    ImportProgress plusFailed() {
        return plus(0, 0, 1);
    }

    ImportProgress plusBatch() {
        return plus(1, 0, 0);
    }

    /** @param rows negative for those that stop waiting */
    ImportProgress plusWaiting(long rows) {
        return with(unmatched() + rows, dismissed);
    }

    ImportProgress plusDismissed(long rows, long firstRow) {
        return with(
                unmatched() - rows,
                dismissed == null
                        ? new Remark("it matched no item, and was dismissed", rows, firstRow)
                        : new Remark(
                                dismissed.reason(), dismissed.rows() + rows, Math.min(dismissed.firstRow(), firstRow)));
    }

    long unmatched() {
        return waiting == null ? 0 : waiting;
    }

    /** Whether any row is known as imported by it, posted or not. */
    boolean holdsRows() {
        return posted() > 0 || unmatched() > 0 || dismissed != null;
    }

    Set<String> carriedAssets() {
        return carried == null ? Set.of() : carried.keySet();
    }

    BigDecimal carriedIn(String asset) {
        return carried == null ? BigDecimal.ZERO : carried.getOrDefault(asset, BigDecimal.ZERO);
    }

    long posted() {
        return distributed + refunded;
    }

    /** The rows that are in the ledger, through this import or an earlier one. */
    long inLedger() {
        return posted() + alreadyImported;
    }

    ImportState finalState() {
        return failed == 0 ? ImportState.COMPLETED : ImportState.COMPLETED_WITH_ERRORS;
    }

    private ImportProgress plus(int moreBatches, int moreKnown, int moreFailed) {
        return new ImportProgress(
                batches + moreBatches,
                distributed,
                refunded,
                alreadyImported + moreKnown,
                failed + moreFailed,
                totals,
                carried,
                waiting,
                dismissed);
    }

    private ImportProgress with(long waitingRows, @Nullable Remark dismissedRows) {
        return new ImportProgress(
                batches, distributed, refunded, alreadyImported, failed, totals, carried, waitingRows, dismissedRows);
    }
}
