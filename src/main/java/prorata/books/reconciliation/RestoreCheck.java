package prorata.books.reconciliation;

import prorata.platform.store.Row;

/** Each restore, which excuses a jump in the ids, is what the audit log says. The journal still ends there as it did. */
final class RestoreCheck {
    private final Run run;

    RestoreCheck(Run run) {
        this.run = run;
    }

    void examine() {
        run.sweep("restores", 100, (view, range) -> range.each(view, """
                SELECT r.*, (SELECT a.detail FROM audit_records a WHERE a.id = r.id AND a.action = 'ledger.restored') AS detail,
                    COALESCE((SELECT MAX(e.id) FROM entries e WHERE e.id < r.id), 0) AS journal_end
                FROM restores r WHERE r.id > ? AND r.id <= ?""", this::examine));
    }

    private void examine(Row restore) {
        String name = "Restore " + restore.id("id");
        String ending =
                " It ends at entry " + restore.id("last_entry") + " and event " + restore.id("last_event") + ".";
        if (!String.valueOf(restore.textOrNull("detail")).endsWith(ending)) {
            run.found(Check.RESTORES, name + " is not what the audit log says.");
        }
        if (restore.number("journal_end") != restore.number("last_entry")) {
            run.found(
                    Check.RESTORES,
                    name + " found the journal ending at entry " + restore.id("last_entry")
                            + ", but the last entry before it is " + restore.id("journal_end") + ".");
        }
    }
}
