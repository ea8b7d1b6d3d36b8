package prorata.intake.importing;

import java.util.List;
import prorata.intake.importing.Import.ImportState;
import prorata.platform.store.Transaction;
import prorata.platform.store.View;
import prorata.platform.value.Id;

/** import_overlaps: which imports left out rows because another had posted them. */
final class OverlapTable {
    static final int MAX_NAMED = 1000;

    private static final String WITH_POSTER =
            "SELECT 1 FROM import_overlaps o JOIN imports i ON i.id = o.posted_by WHERE o.import_id = ?";

    private OverlapTable() {}

    static void add(Transaction tx, Id importId, Id postedBy) {
        tx.defer(
                "INSERT INTO import_overlaps (import_id, posted_by) VALUES (?, ?) ON CONFLICT DO NOTHING",
                importId,
                postedBy);
    }

    /** The first 1,000 imports that left out rows of this one, and are not undone themselves. */
    static List<Id> relyingOn(View view, Id postedBy) {
        return view.list("""
                SELECT o.import_id FROM import_overlaps o JOIN imports i ON i.id = o.import_id
                WHERE o.posted_by = ? AND i.undo IS NULL ORDER BY o.import_id LIMIT ?""", row -> row.id("import_id"), postedBy, MAX_NAMED);
    }

    /** Whether rows that it left out have since been taken back, and its file has not come again. */
    static boolean lacksRows(View view, Id importId) {
        return view.exists(WITH_POSTER + " AND o.sent_again = 0 AND i.undo IS NOT NULL", importId);
    }

    /** Whether it left out rows, and all of those have since been taken back. */
    static boolean lacksAllRows(View view, Id importId) {
        return view.exists(WITH_POSTER, importId) && !view.exists(WITH_POSTER + " AND i.undo IS NULL", importId);
    }

    static void markSentAgain(Transaction tx, Id importId) {
        tx.update("""
                UPDATE import_overlaps SET sent_again = 1
                WHERE import_id = ? AND EXISTS (SELECT 1 FROM imports i WHERE i.id = posted_by AND i.state = ?)""", importId, ImportState.UNDONE);
    }
}
