package prorata.books.reconciliation;

import static java.util.Objects.requireNonNullElse;

import prorata.platform.audit.AuditRecord;

/** The audit log is one unbroken chain, and the events have no gaps. */
final class LogCheck {
    private static final int EVENTS_PER_READ = 50_000;

    private final Run run;
    private long lastEvent;

    LogCheck(Run run) {
        this.run = run;
    }

    void examineAudit(Chain chain) {
        // A record can hold the terms of a rule with 1,000 shares.
        run.sweep(
                "audit_records",
                200,
                (view, range) ->
                        range.each(view, "SELECT * FROM audit_records WHERE id > ? AND id <= ? ORDER BY id", row -> {
                            AuditRecord record = new AuditRecord(
                                    row.id("id"),
                                    row.time("recorded_at"),
                                    row.name("principal"),
                                    row.text("action"),
                                    row.text("subject"),
                                    row.text("detail"),
                                    row.hash("hash"));
                            chain.follow(record.id(), record.hash(), record::hashAfter);
                        }));
    }

    void examineEvents() {
        run.sweep(
                "events",
                EVENTS_PER_READ,
                (view, range) -> range.each(
                        view,
                        "SELECT COUNT(*) AS events, MAX(id) AS last FROM events WHERE id > ? AND id <= ?",
                        row -> {
                            long last = requireNonNullElse(row.numberOrNull("last"), lastEvent);
                            if (last - lastEvent != row.number("events")) {
                                run.found(
                                        Check.EVENTS,
                                        "The ids from " + (lastEvent + 1) + " to " + last + " have "
                                                + row.number("events") + " events, so there is a gap.");
                            }
                            lastEvent = last;
                        }));
    }
}
