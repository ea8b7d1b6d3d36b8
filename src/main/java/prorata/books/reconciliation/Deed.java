package prorata.books.reconciliation;

import java.util.List;
import org.jspecify.annotations.Nullable;
import prorata.platform.store.View;

/** A record of the audit log. */
record Deed(String action, String principal, String detail) {
    static List<Deed> about(View view, String subject) {
        return view.list(
                "SELECT * FROM audit_records WHERE subject = ?",
                row -> new Deed(row.text("action"), row.text("principal"), row.text("detail")),
                subject);
    }

    /** Only the last word of a detail counts: the rest is prose, and holds names that a caller chose. */
    boolean endsWith(@Nullable Object fact) {
        return detail.endsWith(" " + fact + ".");
    }
}
