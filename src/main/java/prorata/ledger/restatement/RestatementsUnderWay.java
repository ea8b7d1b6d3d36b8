package prorata.ledger.restatement;

import org.springframework.stereotype.Component;
import prorata.ledger.payout.IncomeUnderWay;
import prorata.platform.store.View;

/** Keeps payouts from going by figures that a restatement is still changing. */
@Component
final class RestatementsUnderWay implements IncomeUnderWay {
    @Override
    public boolean exists(View view) {
        return RestatementTable.firstRunning(view).isPresent();
    }
}
