package prorata.books.reconciliation;

import java.time.Instant;
import java.util.Optional;
import prorata.platform.json.Json;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.Row;
import prorata.platform.store.Select;
import prorata.platform.store.Transaction;
import prorata.platform.store.View;
import prorata.platform.value.Id;

final class ReconciliationTable {
    private static final String SELECT = "SELECT * FROM reconciliations";
    private static final String NEWEST = " ORDER BY id DESC LIMIT 1";

    private ReconciliationTable() {}

    static void insert(Transaction tx, Reconciliation run) {
        tx.defer(
                "INSERT INTO reconciliations (id, status, scheduled, principal, started_at, report) VALUES (?, ?, ?, ?, ?, ?)",
                run.id(),
                run.report().status(),
                run.scheduled(),
                run.principal(),
                run.report().startedAt(),
                Json.text(run.report()));
    }

    static Optional<Reconciliation> find(View view, Id id) {
        return view.one(SELECT + " WHERE id = ?", ReconciliationTable::read, id);
    }

    static Optional<Reconciliation> latest(View view) {
        return view.one(SELECT + NEWEST, ReconciliationTable::read);
    }

    static Optional<Reconciliation> lastPassed(View view) {
        return view.one(SELECT + " WHERE status = 'ok'" + NEWEST, ReconciliationTable::read);
    }

    static Page<Reconciliation> page(View view, Paging paging) {
        return new Select(SELECT).pageById(view, paging, ReconciliationTable::read);
    }

    static boolean hasScheduledBetween(View view, Instant after, Instant before) {
        return view.exists(
                "SELECT 1 FROM reconciliations WHERE scheduled = 1 AND started_at > ? AND started_at < ?",
                after,
                before);
    }

    private static Reconciliation read(Row row) {
        return new Reconciliation(
                row.id("id"),
                Json.stored(row.text("report"), Report.class),
                row.flag("scheduled"),
                row.name("principal"));
    }
}
