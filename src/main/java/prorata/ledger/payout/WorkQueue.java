package prorata.ledger.payout;

import org.jspecify.annotations.Nullable;
import prorata.ledger.payee.PayTo;
import prorata.ledger.payee.Rail;

/** Where a payout of the method worker waits. */
public enum WorkQueue {
    /** For workers that claim over HTTP. */
    OUTSIDE("payouts"),
    /** For the built-in worker alone. */
    STRIPE("stripe_payouts");

    /** Stored with each item. */
    final String stored;

    WorkQueue(String stored) {
        this.stored = stored;
    }

    static WorkQueue of(@Nullable PayTo payTo) {
        return payTo != null && payTo.rail() == Rail.STRIPE ? STRIPE : OUTSIDE;
    }
}
