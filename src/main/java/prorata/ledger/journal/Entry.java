package prorata.ledger.journal;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import prorata.platform.value.Hash;
import prorata.platform.value.Id;
import prorata.platform.value.Sha256;
import prorata.platform.value.Times;
import prorata.platform.value.Words;

/** @param subject the id of the resource that it belongs to; see {@link EntryKind} */
public record Entry(
        Id id,
        EntryKind kind,
        String asset,
        @Nullable Id subject,
        List<Posting> postings,
        @JsonUnwrapped Origin origin,
        Instant recordedAt,
        Hash hash) {
    /** @param balance the account's, after this posting */
    public record Posting(String account, BigDecimal amount, BigDecimal balance) {}

    /** What the hash must be, given the previous entry's. Stored ledgers depend on this layout, so it never changes. */
    public Hash hashAfter(Hash previous) {
        Sha256 digest = new Sha256()
                .bytes(previous.bytes())
                .number(id.value())
                .text(Words.of(kind))
                .text(asset)
                .text(subject)
                .text(origin.principal())
                .text(origin.reference())
                .text(origin.memo())
                .text(origin.metadata())
                .number(Times.micros(origin.occurredAt()))
                .number(Times.micros(recordedAt))
                .number(postings.size());
        for (Posting posting : postings) {
            digest.text(posting.account())
                    .text(posting.amount().toPlainString())
                    .text(posting.balance().toPlainString());
        }
        return digest.finish();
    }

    Entry chainedTo(Hash previous) {
        return new Entry(id, kind, asset, subject, postings, origin, recordedAt, hashAfter(previous));
    }

    Entry with(List<Posting> found) {
        return new Entry(id, kind, asset, subject, found, origin, recordedAt, hash);
    }
}
