package prorata.ledger.merge;

import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import prorata.ledger.journal.Entries;
import prorata.ledger.journal.Entry;
import prorata.ledger.journal.EntryKind;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.Row;
import prorata.platform.store.Select;
import prorata.platform.store.Transaction;
import prorata.platform.store.View;
import prorata.platform.value.Id;
import prorata.platform.value.Name;
import prorata.refusal.Refusal;

final class MergeTable {
    private MergeTable() {}

    static void insert(Transaction tx, Id id, Name payee, MergeRequest request, Id lastEntry, Name principal) {
        tx.defer(
                "INSERT INTO merges (id, payee, into_payee, reason, last_entry, principal, created_at) VALUES (?, ?, ?, ?, ?, ?, ?)",
                id,
                payee,
                request.into(),
                request.reason(),
                lastEntry,
                principal,
                tx.now());
    }

    static Merge get(View view, Entries entries, Id id) {
        return view.one("SELECT * FROM merges WHERE id = ?", row -> read(view, entries, row), id)
                .orElseThrow(() -> Refusal.notFound("merge", id));
    }

    static Page<Merge> page(View view, Entries entries, @Nullable Name payee, Paging paging) {
        return new Select("SELECT * FROM merges")
                .where("? IN (payee, into_payee)", payee)
                .pageById(view, paging, row -> read(view, entries, row));
    }

    private static Merge read(View view, Entries entries, Row row) {
        Name payee = row.name("payee");
        SortedMap<String, Merge.MovedBalances> moved = new TreeMap<>();
        for (Id id : entries.about(view, EntryKind.MERGE, row.id("id"))) {
            Entry entry = entries.get(view, id);
            moved.put(entry.asset(), Merge.MovedBalances.of(entry, payee));
        }
        return new Merge(
                row.id("id"),
                payee,
                row.name("into_payee"),
                row.text("reason"),
                moved,
                row.name("principal"),
                row.time("created_at"));
    }
}
