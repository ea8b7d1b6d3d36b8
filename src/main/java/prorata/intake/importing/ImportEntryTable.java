package prorata.intake.importing;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import prorata.ledger.journal.EntryKind;
import prorata.platform.store.OperationClass;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.Select;
import prorata.platform.store.Transaction;
import prorata.platform.store.View;
import prorata.platform.value.Id;

/** import_entries: which entries each import posted. */
final class ImportEntryTable {
    record Source(Id importId, long row) {}

    private ImportEntryTable() {}

    static void insert(Transaction tx, Id entry, EntryKind kind, Id importId, long row) {
        tx.defer(
                "INSERT INTO import_entries (entry_id, import_id, file_row, kind) VALUES (?, ?, ?, ?)",
                entry,
                importId,
                row,
                kind);
    }

    /** @param kind null for both sales and refunds */
    static Page<Id> page(View view, Id importId, @Nullable EntryKind kind, Paging paging) {
        return new Select("SELECT entry_id FROM import_entries")
                .where("import_id = ?", importId)
                .where("kind = ?", kind)
                .page(view, paging, row -> row.id("entry_id"), Select.Key.number("entry_id"));
    }

    static long countParts(View view, List<Id> entries) {
        return view
                .listIn(
                        "SELECT COUNT(*) AS parts FROM earnings WHERE entry_id IN (?)",
                        row -> row.number("parts"),
                        entries)
                .stream()
                .findFirst()
                .orElse(0L);
    }

    /** A batch of the import's entries, newest first. With no entry to come before, the very newest. */
    static List<Id> newestBefore(View view, Id importId, @Nullable Id entry) {
        return view.list(
                "SELECT entry_id FROM import_entries WHERE import_id = ? AND entry_id < ? ORDER BY entry_id DESC LIMIT ?",
                row -> row.id("entry_id"),
                importId,
                entry == null ? Long.MAX_VALUE : entry.value(),
                OperationClass.BATCH_SIZE);
    }

    static Optional<Id> importOf(View view, Id entry) {
        return view.one("SELECT import_id FROM import_entries WHERE entry_id = ?", row -> row.id("import_id"), entry);
    }

    /** The row of its import that an entry was posted for. */
    static Optional<Source> sourceOf(View view, Id entry) {
        return view.one(
                "SELECT import_id, file_row FROM import_entries WHERE entry_id = ?",
                row -> new Source(row.id("import_id"), row.number("file_row")),
                entry);
    }

    /** The import's sales that have had a refund since some entry. */
    static List<Id> refundedAfter(View view, Id importId, Id entry) {
        return view.list("""
                SELECT c.distribution_id FROM clawbacks c
                WHERE c.id > ? AND (SELECT n.import_id FROM import_entries n WHERE n.entry_id = c.distribution_id) = ?""", row -> row.id("distribution_id"), entry, importId).stream()
                .distinct()
                .toList();
    }
}
