package prorata.intake.importing;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import prorata.intake.importing.Import.ImportState;
import prorata.intake.salesfile.Fault;
import prorata.platform.json.Json;
import prorata.platform.store.OperationClass;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.Row;
import prorata.platform.store.Select;
import prorata.platform.store.Transaction;
import prorata.platform.store.View;
import prorata.platform.value.Id;
import prorata.refusal.Code;
import prorata.refusal.Refusal;

final class ImportTable {
    private static final int MAX_SIMILAR = 1000;

    private ImportTable() {}

    static Id insert(Transaction tx, ImportState state, PostingPlan plan, ImportProgress progress) {
        Id id = tx.nextId("imports");
        Fingerprint fingerprint = plan.fingerprint();
        tx.defer(
                "INSERT INTO imports (id, state, meaning, spelling, money, plan, tally, created_at, updated_at) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)",
                id,
                state,
                fingerprint.meaning(),
                fingerprint.spelling(),
                fingerprint.money(),
                Json.text(plan),
                Json.text(progress),
                tx.now(),
                tx.now());
        return id;
    }

    static void update(Transaction tx, Id id, ImportState state, ImportProgress progress) {
        tx.update(
                "UPDATE imports SET state = ?, tally = ?, updated_at = ? WHERE id = ?",
                state,
                Json.text(progress),
                tx.now(),
                id);
    }

    static StoredImport get(View view, Id id) {
        return view.one("SELECT * FROM imports WHERE id = ?", ImportTable::read, id)
                .orElseThrow(() -> Refusal.notFound("import", id));
    }

    static Page<StoredImport> page(View view, Paging paging) {
        return new Select("SELECT * FROM imports").pageById(view, paging, ImportTable::read);
    }

    /** The first imports that went ahead with a file that has any part of this fingerprint. */
    static List<StoredImport> similarTo(View view, Fingerprint fingerprint) {
        return view.list(
                "SELECT * FROM imports WHERE (meaning = ? OR spelling = ? OR money = ?) AND state IN (?, ?, ?) ORDER BY id LIMIT ?",
                ImportTable::read,
                fingerprint.meaning(),
                fingerprint.spelling(),
                requireNonNullElse(fingerprint.money(), ""),
                ImportState.RUNNING,
                ImportState.COMPLETED,
                ImportState.COMPLETED_WITH_ERRORS,
                MAX_SIMILAR);
    }

    static void addBatch(Transaction tx, Id id, long number, String json) {
        tx.defer("INSERT INTO import_batches (import_id, number, content) VALUES (?, ?, ?)", id, number, json);
    }

    static List<StagedRow> takeBatch(Transaction tx, Id id, long number) {
        String json = tx.one(
                        "SELECT content FROM import_batches WHERE import_id = ? AND number = ?",
                        row -> row.text("content"),
                        id,
                        number)
                .orElseThrow();
        tx.update("DELETE FROM import_batches WHERE import_id = ? AND number = ?", id, number);
        return StagedRow.ofBatch(json);
    }

    /** Deletes some, and says whether there were any. */
    static boolean discardBatches(Transaction tx, Id id) {
        return tx.update(
                        "DELETE FROM import_batches WHERE import_id = ? AND number < ? + (SELECT MIN(number) FROM import_batches WHERE import_id = ?)",
                        id,
                        OperationClass.BATCH_SIZE,
                        id)
                > 0;
    }

    static void addFault(Transaction tx, Id id, long number, Fault fault) {
        tx.defer(
                "INSERT INTO import_faults (import_id, number, file_row, file_column, code, cause) VALUES (?, ?, ?, ?, ?, ?)",
                id,
                number,
                fault.row(),
                fault.column(),
                fault.code(),
                fault.cause());
    }

    static Page<Fault> faults(View view, Id id, Paging paging) {
        return new Select("SELECT * FROM import_faults")
                .where("import_id = ?", id)
                .page(
                        view,
                        paging,
                        row -> new Fault(
                                row.number("file_row"),
                                row.textOrNull("file_column"),
                                row.word("code", Code.class),
                                row.text("cause")),
                        Select.Key.number("number"));
    }

    private static StoredImport read(Row row) {
        return new StoredImport(
                row.id("id"),
                row.word("state", ImportState.class),
                Json.stored(row.text("plan"), PostingPlan.class),
                Json.stored(row.text("tally"), ImportProgress.class),
                row.time("created_at"),
                row.time("updated_at"));
    }
}
