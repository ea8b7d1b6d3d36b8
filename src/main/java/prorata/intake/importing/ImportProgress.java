package prorata.intake.importing;

import java.math.BigDecimal;
import java.util.Collection;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import prorata.intake.importing.Import.ImportState;
import prorata.intake.importing.Import.ImportTotals;
import prorata.money.Asset;

/**
 * What has become of an import's rows so far. It is stored as JSON, so whatever a release adds must be nullable.
 *
 * @param batches how many have been posted, which is also the number of the next
 * @param carried by asset, what the posted rows came to beyond their whole units
 */
record ImportProgress(
        long batches,
        long distributed,
        long refunded,
        long alreadyImported,
        long failed,
        SortedMap<String, ImportTotals> totals,
        @Nullable SortedMap<String, BigDecimal> carried) {
    /** @param assets those of the file, whose totals are shown even if nothing is posted in them */
    static ImportProgress beforePosting(long alreadyImported, long failed, Collection<Asset> assets) {
        SortedMap<String, ImportTotals> zeros = new TreeMap<>();
        assets.forEach(asset -> zeros.put(asset.code(), ImportTotals.of(asset.amount(0))));
        return new ImportProgress(0, 0, 0, alreadyImported, failed, zeros, null);
    }

    ImportProgress plusPosted(StagedRow row, RowPosting posting) {
        SortedMap<String, ImportTotals> sums = new TreeMap<>(totals);
        sums.merge(row.postedAsset(), ImportTotals.of(posting.asset().amount(posting.units())), ImportTotals::plus);
        SortedMap<String, BigDecimal> remainders = carried;
        if (posting.remainder().signum() != 0) {
            remainders = carried == null ? new TreeMap<>() : new TreeMap<>(carried);
            remainders.merge(row.postedAsset(), posting.remainder(), BigDecimal::add);
        }
        return row.amount().signum() > 0
                ? new ImportProgress(batches, distributed + 1, refunded, alreadyImported, failed, sums, remainders)
                : new ImportProgress(batches, distributed, refunded + 1, alreadyImported, failed, sums, remainders);
    }

    ImportProgress plusAlreadyImported() {
        return new ImportProgress(batches, distributed, refunded, alreadyImported + 1, failed, totals, carried);
    }

    ImportProgress plusFailed() {
        return new ImportProgress(batches, distributed, refunded, alreadyImported, failed + 1, totals, carried);
    }

    ImportProgress plusBatch() {
        return new ImportProgress(batches + 1, distributed, refunded, alreadyImported, failed, totals, carried);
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
}
