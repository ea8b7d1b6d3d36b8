package prorata.ledger.journal;

/** What caused an entry, which also says what its {@code subject} is the id of. */
public enum EntryKind {
    TRANSFER,
    /** Of a transfer. */
    REVERSAL,
    /** Of an escrow, if it released one. */
    DISTRIBUTION,
    SETTLEMENT,
    /** Of a distribution, if it names one. */
    CLAWBACK,
    PAYOUT_HOLD,
    PAYOUT_COMPLETION,
    /** A failed or cancelled payout's money going back to the payee. */
    PAYOUT_RELEASE,
    PAYOUT_RETURN,
    /** Of a payout: its first hold, funded by debt. */
    ADVANCE,
    ADJUSTMENT,
    ESCROW_HOLD,
    ESCROW_RELEASE,
    ESCROW_RETURN,
    CREDIT_MINT,
    CREDIT_EXPIRY,
    REWARD_RESERVE,
    REWARD
}
