package prorata.books.importing;

import java.math.BigDecimal;
import java.util.Collections;
import java.util.SortedMap;
import java.util.TreeMap;

/** @param batches how many have been posted, which is also the number of the next */
record Tally(
        long batches,
        long distributed,
        long refunded,
        long alreadyImported,
        long failed,
        SortedMap<String, Import.ImportTotals> totals) {
    static final Tally NONE = new Tally(0, 0, 0, 0, 0, Collections.emptySortedMap());

    /** @param amount negative for a refund; zero only gives the asset its place in the totals */
    Tally withPosted(String asset, BigDecimal amount) {
        SortedMap<String, Import.ImportTotals> sums = new TreeMap<>(totals);
        sums.merge(asset, Import.ImportTotals.of(amount), Import.ImportTotals::plus);
        return new Tally(
                batches,
                distributed + (amount.signum() > 0 ? 1 : 0),
                refunded + (amount.signum() < 0 ? 1 : 0),
                alreadyImported,
                failed,
                sums);
    }

    Tally withAlreadyImported(long rows) {
        return new Tally(batches, distributed, refunded, alreadyImported + rows, failed, totals);
    }

    Tally withFailed(long rows) {
        return new Tally(batches, distributed, refunded, alreadyImported, failed + rows, totals);
    }

    Tally withBatch() {
        return new Tally(batches + 1, distributed, refunded, alreadyImported, failed, totals);
    }

    Import.ImportState finalState() {
        return failed == 0 ? Import.ImportState.COMPLETED : Import.ImportState.COMPLETED_WITH_ERRORS;
    }
}
