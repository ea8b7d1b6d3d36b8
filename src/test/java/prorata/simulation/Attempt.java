package prorata.simulation;

import java.time.Instant;

/** One try at sending a payout. A retry starts another, and this one keeps the state that it ended in. */
final class Attempt {
    final Payment payment;
    final String providerKey;
    /** Null unless a run sends it. */
    Run run;

    String state = "held";
    /** The bank's reference for its failure or return. */
    String setback;

    /** When a worker may next claim it, which is also when a lease ends. */
    Instant claimableAt;
    /** A claim that finds that it may not be sent yet may put it off until then. */
    Instant putOffUntil;

    Instant stallsAt;
    String token;
    int claims;

    Attempt(Payment payment, String providerKey, Instant heldAt) {
        this.payment = payment;
        this.providerKey = providerKey;
        this.claimableAt = heldAt;
    }

    boolean isPresent() {
        return payment.attempt == this;
    }

    boolean awaitsResult() {
        return state.equals("processing") || state.equals("needs_review");
    }

    boolean isUnderWay() {
        return state.equals("held") || awaitsResult();
    }
}
