package prorata.operations.restore;

import java.util.Optional;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.Row;
import prorata.platform.store.Select;
import prorata.platform.store.Transaction;
import prorata.platform.store.View;
import prorata.platform.value.Id;
import prorata.refusal.Refusal;

final class RestoreTable {
    private RestoreTable() {}

    static void insert(Transaction tx, Restoration restore, Id lastAuditRecord) {
        tx.update(
                "INSERT INTO restores (id, last_entry, last_event, last_audit_record, cause, restored_at) VALUES (?, ?, ?, ?, ?, ?)",
                restore.id(),
                restore.lastEntry(),
                restore.lastEvent(),
                lastAuditRecord,
                restore.cause(),
                restore.restoredAt());
    }

    static Restoration get(View view, Id id) {
        return view.one("SELECT * FROM restores WHERE id = ?", RestoreTable::read, id)
                .orElseThrow(() -> Refusal.notFound("restore", id));
    }

    static Page<Restoration> page(View view, Paging paging) {
        return new Select("SELECT * FROM restores").pageById(view, paging, RestoreTable::read);
    }

    static Id lastId(View view, String table) {
        return view.one("SELECT COALESCE(MAX(id), 0) AS id FROM " + table, row -> row.id("id"))
                .orElseThrow();
    }

    static Optional<String> identity(View view) {
        return view.one("SELECT identity FROM database_identity", row -> row.text("identity"));
    }

    static void setIdentity(Transaction tx, String identity) {
        tx.update(
                "INSERT INTO database_identity (id, identity) VALUES (1, ?) ON CONFLICT (id) DO UPDATE SET identity = excluded.identity",
                identity);
    }

    private static Restoration read(Row row) {
        return new Restoration(
                row.id("id"), row.id("last_entry"), row.id("last_event"), row.text("cause"), row.time("restored_at"));
    }
}
