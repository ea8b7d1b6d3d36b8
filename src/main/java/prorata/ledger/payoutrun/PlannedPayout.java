package prorata.ledger.payoutrun;

import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;
import prorata.ledger.payee.PayTo;
import prorata.ledger.payee.Recipient;
import prorata.platform.value.Name;

/**
 * What a run would hold for one payee.
 *
 * @param payTo masked
 * @param lastPaid where their last completed payout went, if that was somewhere else
 * @param first whether they have never been paid
 */
public record PlannedPayout(
        Name payee,
        @Nullable String name,
        BigDecimal amount,
        @Nullable String destination,
        @Nullable PayTo payTo,
        boolean destinationChanged,
        @Nullable Recipient lastPaid,
        boolean first) {}
