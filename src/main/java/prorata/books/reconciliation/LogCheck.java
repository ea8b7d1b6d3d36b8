package prorata.books.reconciliation;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import prorata.platform.audit.AuditLog;
import prorata.platform.audit.AuditRecord;
import prorata.platform.store.IdGap;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;

/** The audit log is one unbroken chain, and the events have no gaps but those that restores left. */
final class LogCheck {
    private static final int EVENTS_PER_READ = 50_000;
    /** Few, since one can hold the terms of a rule with 250 shares. */
    private static final int AUDIT_RECORDS_PER_READ = 200;

    private final Run run;
    private long lastEvent;

    LogCheck(Run run) {
        this.run = run;
    }

    void examineAudit(Chain chain) {
        Paging first = Paging.first(AUDIT_RECORDS_PER_READ);
        AuditLog log = new AuditLog();
        String cursor = null;
        do {
            Paging paging = first.resume(cursor);
            Page<AuditRecord> page = run.read(view -> log.list(view, null, null, paging));
            page.data().forEach(record -> chain.follow(record.id(), record.hash(), record::hashAfter));
            cursor = page.nextCursor();
        } while (cursor != null);
    }

    void examineEvents() {
        List<IdGap> gaps = run.read(IdGap.In.EVENTS::gaps);
        run.sweep(
                "events",
                EVENTS_PER_READ,
                (view, range) -> range.each(
                        view,
                        "SELECT COUNT(*) AS events, MAX(id) AS last FROM events WHERE id > ? AND id <= ?",
                        row -> {
                            long last = requireNonNullElse(row.numberOrNull("last"), lastEvent);
                            long lost = gaps.stream()
                                    .filter(gap -> gap.next().value() > lastEvent
                                            && gap.next().value() <= last)
                                    .mapToLong(gap ->
                                            gap.next().value() - gap.last().value() - 1)
                                    .sum();
                            if (last - lastEvent - lost != row.number("events")) {
                                run.found(
                                        Check.EVENTS,
                                        "The ids from " + (lastEvent + 1) + " to " + last + " have "
                                                + row.number("events") + " events, so there is a gap.");
                            }
                            lastEvent = last;
                        }));
    }
}
