package prorata.books.reports;

import org.jspecify.annotations.Nullable;
import prorata.ledger.journal.Entry;
import prorata.ledger.journal.EntryKind;

/**
 * The entries that an export of the journal covers. Null is no limit.
 *
 * @param range its times are on {@code occurred_at}
 */
public record JournalFilter(
        ReportFilter range,
        @Nullable EntryKind kind,
        @Nullable String reference) {
    public static final JournalFilter NONE = new JournalFilter(new ReportFilter(null, null, null), null, null);

    boolean covers(Entry entry) {
        return range.covers(entry.asset())
                && range.covers(entry.origin().occurredAt())
                && (kind == null || kind == entry.kind())
                && (reference == null || reference.equals(entry.origin().reference()));
    }
}
