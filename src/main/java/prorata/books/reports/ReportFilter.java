package prorata.books.reports;

import java.time.Instant;
import org.jspecify.annotations.Nullable;
import prorata.ledger.journal.Assets;
import prorata.platform.store.View;
import prorata.refusal.Refusal;

/**
 * The part of the ledger that a report covers. Null is no limit.
 *
 * @param to the first time that is too late
 */
public record ReportFilter(
        @Nullable String asset,
        @Nullable Instant from,
        @Nullable Instant to) {
    public ReportFilter {
        if (from != null && to != null && from.isAfter(to)) {
            throw Refusal.malformed("from is after to; swap them.");
        }
    }

    boolean covers(String code) {
        return asset == null || asset.equals(code);
    }

    boolean covers(Instant time) {
        return (from == null || !time.isBefore(from)) && (to == null || time.isBefore(to));
    }

    /** A misspelt asset would otherwise give an empty report that looks right. */
    void requireKnownAsset(View view, Assets assets) {
        if (asset != null) {
            assets.get(view, asset);
        }
    }
}
