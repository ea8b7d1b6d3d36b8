package prorata.ledger.journal;

import org.jspecify.annotations.Nullable;
import prorata.platform.store.ListFilter;
import prorata.platform.store.Select;
import prorata.platform.value.Id;

/**
 * A filter, with the stretch of the journal outside which no entry passes it. A list in order of creation searches only
 * there. Each method applies both to a query that joins {@code entries e}.
 *
 * @param after null if the filter has no {@code from}
 * @param last null if it has no {@code to}
 */
public record Span(
        ListFilter filter, @Nullable Id after, @Nullable Id last) {
    /** For a list in order of this column, which holds an entry's id. */
    public Select narrow(Select select, String entryColumn) {
        return filter.narrow(select.where(entryColumn + " > ?", after).where(entryColumn + " <= ?", last), "e");
    }

    /** For a list in order of a table's own ids, which rise with its {@code entry_id}. */
    public Select narrow(Select select, String table, String idColumn) {
        String lookUp = " (SELECT id FROM " + table + " WHERE entry_id ";
        return filter.narrow(
                select.where(idColumn + " >=" + lookUp + "> ? ORDER BY entry_id LIMIT 1)", after)
                        .where(idColumn + " <=" + lookUp + "<= ? ORDER BY entry_id DESC LIMIT 1)", last),
                "e");
    }
}
