package prorata.ledger.deal;

import java.math.BigDecimal;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import prorata.ledger.journal.EntryKind;
import prorata.platform.value.Id;

/**
 * One movement between a deal's payee and whoever is repaid. It was caused by another entry, or by a charge.
 *
 * @param amount what the payee gave; negative for what they got back
 * @param causeSubject the {@code subject} of the entry that caused it
 */
public record Recoupment(
        Id entry,
        Id deal,
        String asset,
        BigDecimal amount,
        @Nullable Id causeEntry,
        @Nullable EntryKind causeKind,
        @Nullable Id causeSubject,
        @Nullable Id charge,
        Instant recordedAt) {}
