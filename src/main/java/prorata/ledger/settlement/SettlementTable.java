package prorata.ledger.settlement;

import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.Row;
import prorata.platform.store.Select;
import prorata.platform.store.Transaction;
import prorata.platform.store.View;
import prorata.platform.value.Id;
import prorata.refusal.Refusal;

final class SettlementTable {
    private SettlementTable() {}

    static void insert(Transaction tx, Settlement run) {
        tx.defer(
                "INSERT INTO settlements (id, settled, batches, more, principal, created_at) VALUES (?, ?, ?, ?, ?, ?)",
                run.id(),
                run.settled(),
                run.batches(),
                run.more(),
                run.principal(),
                run.createdAt());
    }

    static Settlement get(View view, Id id) {
        return view.one("SELECT * FROM settlements WHERE id = ?", SettlementTable::read, id)
                .orElseThrow(() -> Refusal.notFound("settlement", id));
    }

    static Page<Settlement> page(View view, Paging paging) {
        return new Select("SELECT * FROM settlements").pageById(view, paging, SettlementTable::read);
    }

    private static Settlement read(Row row) {
        return new Settlement(
                row.id("id"),
                row.number("settled"),
                row.number("batches"),
                row.flag("more"),
                row.name("principal"),
                row.time("created_at"));
    }
}
