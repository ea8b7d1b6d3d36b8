package prorata.rails.stripe;

import java.math.BigDecimal;
import java.time.Instant;
import prorata.ledger.payout.Payout;

/**
 * A transfer as Stripe has it. The last five are its metadata as they are written, which is all that is left of its
 * payout after a restore, and empty for a transfer that something else made.
 *
 * @param group the provider key
 * @param reversed how much of it has come back
 */
record SeenTransfer(
        String id,
        String group,
        String currency,
        BigDecimal amount,
        BigDecimal reversed,
        Instant createdAt,
        String ledger,
        String payout,
        String payee,
        String asset,
        String fee) {

    boolean isReturned() {
        return reversed.compareTo(amount) == 0;
    }

    boolean pays(Payout attempt) {
        return group.equals(attempt.providerKey())
                && currency.equals(attempt.currency())
                && amount.compareTo(attempt.net()) == 0;
    }

    /** Found by its group, it is that payout's whatever has become of its metadata. */
    SeenTransfer of(Payout owner) {
        return new SeenTransfer(
                id,
                group,
                currency,
                amount,
                reversed,
                createdAt,
                ledger,
                owner.id().toString(),
                owner.payee().value(),
                owner.asset(),
                owner.fee().toPlainString());
    }
}
