package prorata.books.reports;

import java.time.Instant;
import org.jspecify.annotations.Nullable;
import prorata.ledger.journal.EntryKind;
import prorata.platform.store.Row;
import prorata.platform.value.Id;

/** An entry, and what it added to all that a payee is owed. */
record Change(
        Id entry,
        EntryKind kind,
        @Nullable Id subject,
        @Nullable String reference,
        Instant occurredAt,
        Instant recordedAt,
        String asset,
        long units) {

    /** Those of {@code entries e} that {@link #read} needs. */
    static final String COLUMNS = "e.id, e.kind, e.subject, e.reference, e.occurred_at, e.recorded_at, e.asset";

    static Change read(Row row, long units) {
        return new Change(
                row.id("id"),
                row.word("kind", EntryKind.class),
                row.idOrNull("subject"),
                row.textOrNull("reference"),
                row.time("occurred_at"),
                row.time("recorded_at"),
                row.text("asset"),
                units);
    }
}
