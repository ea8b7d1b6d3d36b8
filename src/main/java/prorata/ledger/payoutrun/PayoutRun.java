package prorata.ledger.payoutrun;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.math.BigDecimal;
import java.util.List;
import org.jspecify.annotations.Nullable;
import prorata.ledger.journal.Movement;
import prorata.ledger.journal.Origin;
import prorata.ledger.payout.Payouts;
import prorata.platform.value.Id;

/**
 * @param waiting whether its holding waits for an import or an undo to end
 * @param payouts how many it has had, whatever became of them
 * @param amount their sum, fees included
 */
public record PayoutRun(
        Id id,
        State state,
        boolean waiting,
        String asset,
        @Nullable Id period,
        BigDecimal minimum,
        BigDecimal fee,
        long payouts,
        BigDecimal amount,
        List<Payouts.StateTotal> byState,
        @JsonUnwrapped Origin origin)
        implements Movement {
    public enum State {
        /** Still going through the payees. */
        HOLDING,
        HELD,
        EXPORTED,
        /** Every payout has its result, or was cancelled. */
        COMPLETED
    }
}
