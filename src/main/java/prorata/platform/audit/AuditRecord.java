package prorata.platform.audit;

import java.time.Instant;
import prorata.platform.value.Hash;
import prorata.platform.value.Id;
import prorata.platform.value.Name;
import prorata.platform.value.Sha256;
import prorata.platform.value.Times;

/**
 * One deed.
 *
 * @param action such as {@code rule.approved}
 * @param subject what it was done to, such as {@code rule:7} or {@code payee:Björk}
 */
public record AuditRecord(
        Id id, Instant recordedAt, Name principal, String action, String subject, String detail, Hash hash) {
    /** What the hash must be, given the previous record's. */
    public Hash hashAfter(Hash previous) {
        return new Sha256()
                .bytes(previous.bytes())
                .number(id.value())
                .number(Times.micros(recordedAt))
                .text(principal)
                .text(action)
                .text(subject)
                .text(detail)
                .finish();
    }

    AuditRecord chainedTo(Hash previous) {
        return new AuditRecord(id, recordedAt, principal, action, subject, detail, hashAfter(previous));
    }
}
