package prorata.books.reports;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.SortedMap;
import org.jspecify.annotations.Nullable;
import prorata.ledger.journal.EntryKind;
import prorata.money.Asset;
import prorata.platform.store.Row;
import prorata.platform.value.Id;
import prorata.platform.value.Name;

/**
 * What a payee was owed before and after a period, by asset: pending, available and in escrow, less debt. {@link
 * Statements#movements} gives the lines between.
 *
 * @param lastEntry the newest entry that it counts
 */
public record Statement(
        Name payee,
        @Nullable String name,
        @Nullable Instant from,
        @Nullable Instant to,
        Basis basis,
        Id lastEntry,
        SortedMap<String, BigDecimal> opening,
        SortedMap<String, BigDecimal> closing) {
    /** Which of an entry's two times puts it in the period. */
    public enum Basis {
        OCCURRED,
        /** Nothing is ever recorded in the past, so such a statement of a past period never changes. */
        RECORDED
    }

    /**
     * One entry's effect on the payee. It tells nothing of the other parts of a sale, nor of its total.
     *
     * @param subject the id of the payout, the clawed-back distribution, the reward, the escrow or the deal
     */
    public record Change(
            Id entry,
            EntryKind kind,
            @Nullable Id subject,
            @Nullable String reference,
            Instant occurredAt,
            Instant recordedAt,
            String asset,
            BigDecimal amount) {
        /** Those of {@code entries e} that {@link #read} needs. */
        static final String COLUMNS = "e.id, e.kind, e.subject, e.reference, e.occurred_at, e.recorded_at, e.asset";

        static Change read(Row row, Asset asset, long units) {
            return new Change(
                    row.id("id"),
                    row.word("kind", EntryKind.class),
                    row.idOrNull("subject"),
                    row.textOrNull("reference"),
                    row.time("occurred_at"),
                    row.time("recorded_at"),
                    asset.code(),
                    asset.amount(units));
        }
    }

    /** A line of the statement: a change, and the balance after it. */
    public record Movement(@JsonUnwrapped Change change, BigDecimal balance) {}
}
