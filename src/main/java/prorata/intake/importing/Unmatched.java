package prorata.intake.importing;

import java.math.BigDecimal;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import prorata.ledger.journal.Annotated;
import prorata.platform.value.Id;
import prorata.platform.value.Resource;
import prorata.refusal.Limits;

/**
 * An identifier that matches no item, and the rows that wait under it.
 *
 * @param identifier the first that its rows have, as the earliest of them spelt it
 * @param amounts by asset, the exact net of those rows, converted if their import was
 * @param posting whether an item has come, and its rows are being posted
 * @param cause why some of its rows could not be posted. They are tried again every quarter of an hour
 * @param reason why it was dismissed, if it was
 */
public record Unmatched(
        Id id,
        String identifier,
        @Nullable String title,
        long rows,
        SortedMap<String, BigDecimal> amounts,
        boolean posting,
        @Nullable String cause,
        @Nullable String reason)
        implements Resource {
    public record Dismissal(String reason) {
        public Dismissal {
            Limits.text("reason", reason, Annotated.MAX_MEMO);
        }
    }

    /** @param sign 1 for a row that starts to wait, and -1 for one that stops */
    Unmatched plus(StagedRow row, int sign) {
        SortedMap<String, BigDecimal> sums = new TreeMap<>(amounts);
        sums.merge(row.postedAsset(), sign > 0 ? row.exact() : row.exact().negate(), BigDecimal::add);
        long left = rows + sign * row.rows();
        return new Unmatched(id, identifier, title, left, left == 0 ? new TreeMap<>() : sums, posting, cause, reason);
    }
}
