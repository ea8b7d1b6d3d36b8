package prorata.console.payout;

import java.math.BigDecimal;
import java.util.function.Predicate;
import prorata.ledger.payout.Payout;
import prorata.ledger.payout.Payouts;
import prorata.ledger.payoutrun.PayoutRun;

/**
 * A run, with what it gives to the bank. Its own total also counts cancelled payouts, and so a cut one twice.
 *
 * @param sent how many payouts were not cancelled
 * @param net their sum, less their fees
 */
public record ShownRun(PayoutRun run, long sent, BigDecimal net) {
    public static ShownRun of(PayoutRun run) {
        long sent = run.payouts();
        BigDecimal amount = run.amount();
        for (Payouts.StateTotal total : run.byState()) {
            if (total.state() == Payout.State.CANCELLED) {
                sent -= total.payouts();
                amount = amount.subtract(total.amount());
            }
        }
        return new ShownRun(run, sent, amount.subtract(run.fee().multiply(BigDecimal.valueOf(sent))));
    }

    public long held() {
        return count(state -> state == Payout.State.HELD);
    }

    /** How many have gone to the bank and have no result. */
    public long awaiting() {
        return count(Payout.State::awaitsResult);
    }

    public long paid() {
        return count(state -> state == Payout.State.COMPLETED);
    }

    private long count(Predicate<Payout.State> states) {
        return run.byState().stream()
                .filter(total -> states.test(total.state()))
                .mapToLong(Payouts.StateTotal::payouts)
                .sum();
    }
}
