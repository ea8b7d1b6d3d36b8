package prorata.ledger.payout;

import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;
import prorata.platform.value.Id;
import prorata.platform.value.Name;

/** One of a run's payouts, as it was when a retry took it out of the run. */
public record RetriedPayout(
        Id payout,
        Payout.State state,
        Name payee,
        @Nullable String destination,
        BigDecimal amount,
        String providerKey,
        @Nullable String providerReference,
        @Nullable String reason) {}
