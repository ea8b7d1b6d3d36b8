package prorata.books.reconciliation;

import prorata.platform.store.Row;
import prorata.refusal.Refusal;

/** Each approval of a run, or of a payout's present attempt, is in the audit log, and is not its maker's own. */
final class ApprovalCheck {
    /** The rest of a payout that was cut has the approval of that one, which is examined itself. */
    private static final String OF_PAYOUTS = """
            SELECT p.id, p.approved_by AS approver, l.action, l.principal AS audited, c.approved_by AS inherited,
                (SELECT e.principal FROM entries e WHERE e.id = COALESCE(
                    (SELECT MAX(h.id) FROM entries h WHERE h.subject = p.id AND h.kind || '' = 'payout_hold'), p.entry_id)) AS maker
            FROM payouts p LEFT JOIN payouts c ON c.id = p.replaces
            LEFT JOIN audit_records l ON l.id = (SELECT MAX(a.id + 0) FROM audit_records a
                WHERE a.subject = 'payout:' || p.id AND a.action IN ('payout.approved', 'payout.retried'))
            WHERE p.id > ? AND p.id <= ? AND p.approved_by IS NOT NULL""";

    private static final String OF_RUNS = """
            SELECT r.id, v.principal AS approver, r.principal AS maker, (SELECT MIN(a.principal) FROM audit_records a
                WHERE a.subject = 'payout_run:' || r.id AND a.action = 'payout_run.approved') AS audited
            FROM payout_runs r JOIN run_approvals v ON v.run_id = r.id WHERE r.id > ? AND r.id <= ?""";

    private final Run run;

    ApprovalCheck(Run run) {
        this.run = run;
    }

    void examine() {
        run.sweep("payout_runs", 2000, (view, range) -> range.each(view, OF_RUNS, row -> examine("run", row, true)));
        run.sweep(
                "payouts",
                2000,
                (view, range) -> range.each(view, OF_PAYOUTS, row -> {
                    String last = row.textOrNull("action");
                    if (last != null || !row.text("approver").equals(row.textOrNull("inherited"))) {
                        examine("payout", row, "payout.approved".equals(last));
                    }
                }));
    }

    /** @param standing false if a retry has voided whatever approval the log has */
    private void examine(String kind, Row row, boolean standing) {
        String approver = row.text("approver");
        String approval = "The approval of " + kind + " " + row.id("id") + " by " + Refusal.quote(approver);
        if (!standing || !approver.equals(row.textOrNull("audited"))) {
            run.found(Check.APPROVALS, approval + " is not in the audit log.");
        }
        if (approver.equals(row.text("maker"))) {
            run.found(Check.APPROVALS, approval + " is its maker's own.");
        }
    }
}
