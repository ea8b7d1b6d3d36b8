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
    /** Of a clawback. */
    CLAWBACK_REVERSAL,
    /** Of a distribution or clawback, and dated as that was. */
    UNDO,
    /** Of a distribution, or of a clawback with no known sale: the difference that a restatement makes to it. */
    CORRECTION,
    PAYOUT_HOLD,
    PAYOUT_COMPLETION,
    /** A failed or cancelled payout's money going back to the payee. */
    PAYOUT_RELEASE,
    PAYOUT_RETURN,
    /** Of a payout: its first hold, funded by debt. */
    ADVANCE,
    ADJUSTMENT,
    /** Of a deal: money between its payee and whoever is repaid, in either direction. */
    RECOUPMENT,
    ESCROW_HOLD,
    ESCROW_RELEASE,
    ESCROW_RETURN,
    CREDIT_MINT,
    CREDIT_EXPIRY,
    CREDIT_VOID,
    REWARD_RESERVE,
    REWARD,
    /** Of a merge; or of nothing, if it passes on what reached the old name later. */
    MERGE
}
