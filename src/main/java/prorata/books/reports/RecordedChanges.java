package prorata.books.reports;

import static java.util.Objects.requireNonNull;

import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import prorata.ledger.journal.Accounts;
import prorata.platform.store.Page;
import prorata.platform.store.Store;
import prorata.platform.store.View;
import prorata.platform.value.Id;

/** A payee's changes in the order of the journal, from the postings to their accounts. */
final class RecordedChanges {
    private static final int POSTINGS_PER_READ = 2000;

    private final Store store;
    private final List<Accounts.Holding> holdings;

    private record Posted(long entry, long units) {}

    RecordedChanges(Store store, List<Accounts.Holding> holdings) {
        this.store = store;
        this.holdings = holdings;
    }

    /** Those after one entry, up to and including another. */
    Iterator<Change> between(Id after, Id last) {
        return store.walk((view, paging) ->
                        page(view, paging.after().isEmpty() ? after.value() : paging.afterNumber(0), last.value()))
                .iterator();
    }

    /** The page ends where the busiest account's share of the read does. An entry posts to a payee's account once. */
    private Page<Change> page(View view, long after, long last) {
        int limit = 1 + POSTINGS_PER_READ / (1 + holdings.size());
        NavigableMap<Long, Long> nets = new TreeMap<>();
        long end = last;
        for (Accounts.Holding holding : holdings) {
            List<Posted> postings = view.list(
                    "SELECT entry_id, amount FROM postings WHERE account_id = ? AND entry_id > ? AND entry_id <= ? ORDER BY entry_id LIMIT ?",
                    row -> new Posted(row.number("entry_id"), row.number("amount")),
                    holding.id(),
                    after,
                    end,
                    limit);
            postings.forEach(posting -> nets.merge(posting.entry(), posting.units(), Long::sum));
            end = postings.size() == limit ? postings.get(limit - 1).entry() : end;
        }
        Map<Long, Long> whole = nets.headMap(end, true);
        whole.values().removeIf(units -> units == 0);
        List<Change> changes = view.listIn(
                "SELECT " + Change.COLUMNS + " FROM entries e WHERE e.id IN (?) ORDER BY e.id",
                row -> Change.read(row, requireNonNull(whole.get(row.number("id")))),
                whole.keySet());
        return new Page<>(changes, end == last ? null : Long.toString(end));
    }
}
