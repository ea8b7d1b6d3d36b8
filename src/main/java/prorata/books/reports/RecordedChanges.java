package prorata.books.reports;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.springframework.stereotype.Component;
import prorata.books.reports.Statement.Change;
import prorata.ledger.journal.Account;
import prorata.ledger.journal.Accounts;
import prorata.ledger.journal.Assets;
import prorata.ledger.journal.Timeline;
import prorata.platform.store.Page;
import prorata.platform.store.Store;
import prorata.platform.store.View;
import prorata.platform.value.Name;

/** A payee's changes in the order of the journal, from the postings to their accounts. */
@Component
class RecordedChanges {
    private static final int POSTINGS_PER_READ = 2000;
    private static final List<Account.Pocket> OWED =
            List.of(Account.Pocket.PENDING, Account.Pocket.AVAILABLE, Account.Pocket.ESCROW, Account.Pocket.DEBT);

    private record Posted(long entry, long units) {}

    private final Store store;
    private final Assets assets;
    private final Accounts accounts;

    RecordedChanges(Store store, Assets assets, Accounts accounts) {
        this.store = store;
        this.assets = assets;
        this.accounts = accounts;
    }

    /** The balances that together are what a payee is owed, in the wanted assets. */
    List<Accounts.Holding> holdings(View view, Name payee, Predicate<String> wanted) {
        List<Account> owed =
                OWED.stream().map(pocket -> Account.of(payee, pocket)).toList();
        return accounts.holdings(view, owed).stream()
                .filter(holding -> wanted.test(holding.asset().code()))
                .toList();
    }

    /** Those of the statement's period. */
    Iterator<Change> of(Statement statement) {
        List<Accounts.Holding> holdings = store.read(view ->
                holdings(view, statement.payee(), code -> statement.opening().containsKey(code)));
        Instant from = statement.from();
        long start = from == null
                ? 0
                : store.read(view -> Timeline.lastRecordedBefore(view, from)).value();
        return store.walk((view, paging) -> {
                    long after = paging.after().isEmpty() ? start : paging.afterNumber(0);
                    return page(view, holdings, after, statement.lastEntry().value());
                })
                .iterator();
    }

    /** The page ends where the busiest account's share of the read does. An entry posts to a payee's account once. */
    private Page<Change> page(View view, List<Accounts.Holding> holdings, long after, long last) {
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
                row -> Change.read(
                        row, assets.get(view, row.text("asset")), requireNonNull(whole.get(row.number("id")))),
                whole.keySet());
        return new Page<>(changes, end == last ? null : Long.toString(end));
    }
}
