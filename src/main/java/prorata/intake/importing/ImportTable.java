package prorata.intake.importing;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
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
import prorata.platform.value.Name;
import prorata.refusal.Code;
import prorata.refusal.Refusal;

final class ImportTable {
    private static final int MAX_SIMILAR = 1000;
    private static final String WENT_AHEAD = "state NOT IN ('staging', 'rejected', 'abandoned')";

    private ImportTable() {}

    static Id insert(Transaction tx, ImportState state, PostingPlan plan, ImportProgress progress) {
        Id id = tx.nextId("imports");
        Fingerprint fingerprint = plan.fingerprint();
        tx.defer(
                "INSERT INTO imports (id, state, feed, meaning, spelling, money, plan, tally, created_at, updated_at) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
                id,
                state,
                feedColumn(plan.feed()),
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

    /** For what happens to its waiting rows, which leaves its state and its times as they are. */
    static StoredImport saveProgress(Transaction tx, StoredImport subject, ImportProgress progress) {
        tx.update("UPDATE imports SET tally = ? WHERE id = ?", Json.text(progress), subject.id());
        return subject.with(subject.state(), progress, subject.updatedAt());
    }

    /** For the import of a day's events from Stripe, the only kind that gains rows. */
    static void extend(Transaction tx, Id id, PostingPlan plan, ImportProgress progress) {
        tx.update(
                "UPDATE imports SET plan = ?, tally = ?, updated_at = ? WHERE id = ?",
                Json.text(plan),
                Json.text(progress),
                tx.now(),
                id);
    }

    static void saveUndo(Transaction tx, StoredImport subject) {
        tx.update(
                "UPDATE imports SET state = ?, undo = ? WHERE id = ?",
                subject.state(),
                Json.text(requireNonNull(subject.undo())),
                subject.id());
    }

    static String feedColumn(@Nullable Name feed) {
        return feed == null ? "" : feed.value();
    }

    static StoredImport get(View view, Id id) {
        return view.one("SELECT * FROM imports WHERE id = ?", ImportTable::read, id)
                .orElseThrow(() -> Refusal.notFound("import", id));
    }

    static Page<StoredImport> page(View view, Paging paging) {
        return new Select("SELECT * FROM imports").pageById(view, paging, ImportTable::read);
    }

    /** The imports that are older than the record of feeds, options, overlaps and links. */
    static Page<StoredImport> oldest(View view, Paging paging) {
        return new Select("SELECT * FROM imports").where("feed IS NULL").pageById(view, paging, ImportTable::read);
    }

    /** The oldest imports have no feed on record, and so count for all. */
    static List<StoredImport> running(View view, @Nullable Name feed) {
        return view.list(
                "SELECT * FROM imports WHERE state = ? AND COALESCE(feed, ?) = ? ORDER BY id",
                ImportTable::read,
                ImportState.RUNNING,
                feedColumn(feed),
                feedColumn(feed));
    }

    /** It only ever rises. */
    static long countWentAhead(View view, @Nullable Name feed) {
        return view.one(
                        "SELECT COUNT(*) AS imports FROM imports WHERE feed = ? AND " + WENT_AHEAD,
                        row -> row.number("imports"),
                        feedColumn(feed))
                .orElseThrow();
    }

    static boolean anyUnderWay(View view) {
        return view.exists(
                "SELECT 1 FROM imports WHERE state IN (?, ?, ?)",
                ImportState.STAGING,
                ImportState.RUNNING,
                ImportState.UNDOING);
    }

    /** The last import of a feed that went ahead. */
    static Optional<StoredImport> last(View view, @Nullable Name feed) {
        return view.one(
                "SELECT * FROM imports WHERE feed = ? AND " + WENT_AHEAD + " ORDER BY id DESC LIMIT 1",
                ImportTable::read,
                feedColumn(feed));
    }

    /** The last import of each feed that went ahead, in order of the feeds' names. */
    static Page<StoredImport> lastOfEachFeed(View view, Paging paging) {
        return new Select("SELECT * FROM imports")
                .where("id IN (SELECT MAX(id) FROM imports WHERE feed > '' AND " + WENT_AHEAD + " GROUP BY feed)")
                .page(view, paging, ImportTable::read, Select.Key.text("feed"));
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

    static List<Fault> firstFaults(View view, StoredImport subject) {
        return subject.progress().failed() == 0
                ? List.of()
                : faults(view, subject.id(), Paging.first(Import.FAULTS_SHOWN)).data();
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
        String undo = row.textOrNull("undo");
        return new StoredImport(
                row.id("id"),
                row.word("state", ImportState.class),
                Json.stored(row.text("plan"), PostingPlan.class),
                Json.stored(row.text("tally"), ImportProgress.class),
                undo == null ? null : Json.stored(undo, UndoProgress.class),
                row.time("created_at"),
                row.time("updated_at"));
    }
}
