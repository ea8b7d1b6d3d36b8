package prorata.ledger.payout;

/** What a provider or bank made of a payout. */
public enum PayoutOutcome {
    COMPLETED,
    FAILED;

    public Payout.State state() {
        return this == COMPLETED ? Payout.State.COMPLETED : Payout.State.FAILED;
    }
}
