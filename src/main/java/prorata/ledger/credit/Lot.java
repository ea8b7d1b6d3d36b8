package prorata.ledger.credit;

import java.time.Instant;
import prorata.ledger.journal.Account;
import prorata.platform.store.View;
import prorata.platform.value.Id;
import prorata.platform.value.Name;

/**
 * A row of credit_lots.
 *
 * @param atSource what has gone back to the source and is still there
 */
record Lot(
        Id id,
        Name payee,
        String asset,
        Account source,
        long amount,
        long remaining,
        long atSource,
        boolean closed,
        Instant expiresAt) {
    Account account() {
        return Account.of(payee, Account.Pocket.CREDITS);
    }

    /** A lot that is voided, or whose timer has fired, stays expired, even if the clock is then set back. */
    boolean hasExpired(View view) {
        return closed || !expiresAt.isAfter(view.now());
    }
}
