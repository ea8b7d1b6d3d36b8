package prorata.platform.stripe;

/** How an event reaches the worker that made a transfer, since neither's package may import the other's. */
public interface ReversedTransfers {
    /** Asks Stripe about it, records any return, and says what was done. Refuses if a person has to decide. */
    String recordReversal(String transfer);
}
