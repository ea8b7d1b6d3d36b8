package prorata.intake.importing;

import java.util.List;
import org.springframework.stereotype.Service;
import prorata.platform.audit.AuditLog;
import prorata.platform.idempotency.Action;
import prorata.platform.idempotency.Call;
import prorata.platform.idempotency.Once;
import prorata.platform.store.OperationClass;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.View;
import prorata.platform.value.Id;
import prorata.refusal.Refusal;

/** The identifiers that match no item. Their rows post by themselves when an item or alias for them applies. */
@Service
public class UnmatchedQueue {
    /** How many identifiers have rows waiting, and how many rows those are. */
    public record Count(long identifiers, long rows) {}

    private final Action<Unmatched> dismissing = new Action<>("unmatched.dismiss", OperationClass.BATCH, this::get);
    private final AuditLog audit;

    UnmatchedQueue(AuditLog audit) {
        this.audit = audit;
    }

    /** Largest first, whatever their currencies. */
    public Page<Unmatched> list(View view, Paging paging) {
        return UnmatchedTable.page(view, paging);
    }

    public Unmatched get(View view, Id id) {
        return UnmatchedTable.get(view, id);
    }

    public Count count(View view) {
        return UnmatchedTable.count(view);
    }

    /** Its rows will never be posted, and stay known as imported. Rows that come later wait anew. */
    public Once<Unmatched> dismiss(Call call, Id id, Unmatched.Dismissal request) {
        return new Once<>(call, dismissing, List.of(id, request), tx -> {
            Unmatched unmatched = get(tx, id);
            if (unmatched.reason() != null) {
                return unmatched;
            }
            if (unmatched.rows() == 0) {
                throw Refusal.invalidState(
                        "No row waits under " + Refusal.quote(unmatched.identifier()) + " any more.");
            }
            for (WaitingRowTable.OfImport rows : WaitingRowTable.byImport(tx, id)) {
                StoredImport subject = ImportTable.get(tx, rows.importId());
                ImportTable.saveProgress(tx, subject, subject.progress().plusDismissed(rows.rows(), rows.firstRow()));
            }
            UnmatchedTable.dismiss(tx, id, request.reason());
            audit.record(
                    tx,
                    call.caller(),
                    "unmatched.dismissed",
                    "unmatched:" + id,
                    unmatched.rows() + " rows of " + unmatched.identifier() + " will not be posted: "
                            + request.reason());
            return get(tx, id);
        });
    }
}
