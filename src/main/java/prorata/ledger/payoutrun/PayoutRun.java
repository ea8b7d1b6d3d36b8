package prorata.ledger.payoutrun;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.math.BigDecimal;
import java.util.List;
import prorata.ledger.journal.Origin;
import prorata.ledger.payout.Payouts;
import prorata.platform.value.Id;
import prorata.platform.value.Resource;

/**
 * @param payouts how many it has
 * @param amount their sum, fees included
 */
public record PayoutRun(
        Id id,
        State state,
        String asset,
        BigDecimal minimum,
        BigDecimal fee,
        long payouts,
        BigDecimal amount,
        List<Payouts.StateTotal> byState,
        @JsonUnwrapped Origin origin)
        implements Resource {
    public enum State {
        /** Still going through the payees. */
        HOLDING,
        HELD,
        EXPORTED,
        /** Every payout has its result, or was cancelled. */
        COMPLETED
    }
}
