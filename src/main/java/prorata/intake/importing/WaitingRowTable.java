package prorata.intake.importing;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import prorata.platform.json.Json;
import prorata.platform.store.OperationClass;
import prorata.platform.store.Row;
import prorata.platform.store.Transaction;
import prorata.platform.store.View;
import prorata.platform.value.Id;

/** waiting_rows, in the order in which they came. A dismissed row stays, so that it is still known as not posted. */
final class WaitingRowTable {
    record Waiting(long id, Id unmatched, Id importId, StagedRow row) {}

    record OfImport(Id importId, long rows, long firstRow) {}

    private WaitingRowTable() {}

    static void insert(Transaction tx, Id unmatched, Id importId, StagedRow row) {
        tx.defer(
                "INSERT INTO waiting_rows (id, unmatched_id, import_id, file_row, waiting, content) VALUES (?, ?, ?, ?, ?, ?)",
                tx.nextRow("waiting_rows"),
                unmatched,
                importId,
                row.number(),
                row.rows(),
                Json.text(row));
    }

    /** An imported row, if it has not been posted. */
    static Optional<StagedRow> find(View view, @Nullable PostedRow known) {
        return known == null || known.entry() != null
                ? Optional.empty()
                : view.one(
                        "SELECT * FROM waiting_rows WHERE import_id = ? AND file_row = ?",
                        row -> read(row).row(),
                        known.importId(),
                        known.number());
    }

    static List<Waiting> batchUnder(View view, Id unmatched, long after) {
        return view.list(
                "SELECT * FROM waiting_rows WHERE unmatched_id = ? AND id > ? ORDER BY id LIMIT ?",
                WaitingRowTable::read,
                unmatched,
                after,
                OperationClass.BATCH_SIZE);
    }

    static List<Waiting> batchOf(View view, Id importId) {
        return view.list(
                "SELECT * FROM waiting_rows WHERE import_id = ? ORDER BY file_row LIMIT ?",
                WaitingRowTable::read,
                importId,
                OperationClass.BATCH_SIZE);
    }

    static List<OfImport> byImport(View view, Id unmatched) {
        return view.list(
                "SELECT import_id, SUM(waiting) AS waiting, MIN(file_row) AS file_row FROM waiting_rows WHERE unmatched_id = ? GROUP BY import_id",
                row -> new OfImport(row.id("import_id"), row.number("waiting"), row.number("file_row")),
                unmatched);
    }

    static void delete(Transaction tx, Waiting waiting) {
        tx.update("DELETE FROM waiting_rows WHERE id = ?", waiting.id());
    }

    private static Waiting read(Row row) {
        return new Waiting(
                row.number("id"),
                row.id("unmatched_id"),
                row.id("import_id"),
                Json.stored(row.text("content"), StagedRow.class));
    }
}
