package prorata.ledger.credit;

import java.time.Instant;
import prorata.ledger.journal.Account;
import prorata.platform.store.Row;
import prorata.platform.store.View;
import prorata.platform.value.Id;
import prorata.platform.value.Name;

/** A row of credit_lots. */
record Lot(
        Id id,
        Name payee,
        String asset,
        Account source,
        long amount,
        long remaining,
        long expired,
        boolean closed,
        Instant expiresAt) {
    static Lot read(Row row) {
        return new Lot(
                row.id("id"),
                row.name("payee"),
                row.text("asset"),
                new Account(row.text("source")),
                row.number("amount"),
                row.number("remaining"),
                row.number("expired"),
                row.flag("closed"),
                row.time("expires_at"));
    }

    Account account() {
        return Account.of(payee, Account.Pocket.CREDITS);
    }

    /** A lot whose timer has fired stays expired, even if the clock is then set back. */
    boolean hasExpired(View view) {
        return closed || !expiresAt.isAfter(view.now());
    }
}
