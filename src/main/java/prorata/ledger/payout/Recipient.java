package prorata.ledger.payout;

import org.jspecify.annotations.Nullable;
import prorata.ledger.payee.Profile;

/** Whom a payout goes to, as that was when its money was first held. */
record Recipient(@Nullable String name, @Nullable String destination) {
    static Recipient of(Profile payee) {
        return new Recipient(payee.name(), payee.destination());
    }
}
