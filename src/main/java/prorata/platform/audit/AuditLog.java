package prorata.platform.audit;

import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;
import prorata.platform.access.Caller;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.Select;
import prorata.platform.store.Transaction;
import prorata.platform.store.View;
import prorata.platform.value.Hash;
import prorata.platform.value.Name;

@Service
public class AuditLog {
    public void record(Transaction tx, Caller caller, String action, String subject, String detail) {
        record(tx, caller.principal(), action, subject, detail);
    }

    public void record(Transaction tx, Name principal, String action, String subject, String detail) {
        Hash previous = tx.one("SELECT hash FROM audit_records ORDER BY id DESC LIMIT 1", row -> row.hash("hash"))
                .orElse(Hash.ZERO);
        AuditRecord record = new AuditRecord(
                        tx.nextId("audit_records"), tx.now(), principal, action, subject, detail, Hash.ZERO)
                .chainedTo(previous);
        tx.defer(
                "INSERT INTO audit_records (id, recorded_at, principal, action, subject, detail, hash) VALUES (?, ?, ?, ?, ?, ?, ?)",
                record.id(),
                record.recordedAt(),
                record.principal(),
                action,
                subject,
                detail,
                record.hash());
    }

    public Page<AuditRecord> list(View view, @Nullable String subject, @Nullable Name principal, Paging paging) {
        return new Select("SELECT * FROM audit_records")
                .where("subject = ?", subject)
                .where("principal = ?", principal)
                .pageById(
                        view,
                        paging,
                        row -> new AuditRecord(
                                row.id("id"),
                                row.time("recorded_at"),
                                row.name("principal"),
                                row.text("action"),
                                row.text("subject"),
                                row.text("detail"),
                                row.hash("hash")));
    }
}
