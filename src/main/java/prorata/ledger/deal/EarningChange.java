package prorata.ledger.deal;

import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;
import prorata.ledger.journal.EntryKind;
import prorata.platform.value.Id;

/**
 * A change to what a deal's payee has earned from one sale, reward, correction or refund with no known sale.
 *
 * @param entry the one that holds the earning
 */
public record EarningChange(
        Id entry,
        EntryKind kind,
        @Nullable Id subject,
        @Nullable String reference,
        @Nullable String item,
        String asset,
        BigDecimal amount) {}
