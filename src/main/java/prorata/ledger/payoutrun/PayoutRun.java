package prorata.ledger.payoutrun;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.math.BigDecimal;
import java.util.List;
import org.jspecify.annotations.Nullable;
import prorata.ledger.journal.Movement;
import prorata.ledger.journal.Origin;
import prorata.ledger.payee.Rail;
import prorata.ledger.payout.Payouts;
import prorata.platform.value.Id;
import prorata.platform.value.Name;

/**
 * @param waiting whether its holding waits for an import or an undo to end
 * @param payouts how many it has had, whatever became of them
 * @param amount their sum, fees included
 * @param payees in a dry run, the first 1,000 whom it would pay
 * @param leftOut the first 1,000; a list of runs omits it
 */
public record PayoutRun(
        Id id,
        State state,
        boolean waiting,
        String asset,
        @Nullable Rail rail,
        @Nullable Id period,
        BigDecimal minimum,
        BigDecimal fee,
        long payouts,
        BigDecimal amount,
        List<Payouts.StateTotal> byState,
        boolean needsApproval,
        @Nullable Name approvedBy,
        @Nullable List<PlannedPayout> payees,
        long leftOutCount,
        @Nullable List<LeftOut> leftOut,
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
