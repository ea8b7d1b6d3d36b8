package prorata.simulation;

import static prorata.simulation.Documents.object;

import tools.jackson.databind.node.ObjectNode;

/**
 * A result, as it is passed on to the ledger.
 *
 * @param providerKey null if it is left out; likewise {@code reference}
 */
record Notice(Payment payment, String outcome, String providerKey, String reference) {
    static Notice of(Attempt attempt, Bank.Transfer transfer, String outcome) {
        return new Notice(attempt.payment, outcome, attempt.providerKey, transfer.referenceOf(outcome));
    }

    /** A careful operator keeps the key if nothing else would tell the ledger that the notice is an old one. */
    Notice perhapsWithoutKey(Dice dice) {
        return dice.percent(45) && (!isStale() || payment.findsStale(outcome, null, reference))
                ? new Notice(payment, outcome, null, reference)
                : this;
    }

    boolean isStale() {
        return payment.findsStale(outcome, providerKey, reference);
    }

    ObjectNode json() {
        return object("provider_key", providerKey, "reference", reference);
    }

    void record(PayoutModel payouts) {
        payouts.enter(payment, outcome);
        if (!outcome.equals("completed")) {
            payment.attempt.setback = reference;
        }
    }
}
