package prorata.books.reconciliation;

/** What a reconciliation proves. The names are in stored reports, so they never change. */
public enum Check {
    ENTRY_SUMS,
    ASSET_SUMS,
    RUNNING_BALANCES,
    STORED_BALANCES,
    NEGATIVE_BALANCES,
    HASH_CHAIN,
    PARTS,
    CLAWBACKS,
    REVERSALS,
    PENDING,
    DEBT,
    PAYOUTS,
    PAID_OUT,
    ESCROWS,
    CREDITS,
    REWARDS,
    ADJUSTMENTS,
    MERGES,
    IMPORTS,
    ROLL_UPS,
    TURNOVER,
    RULES,
    CATALOGUE,
    AUDIT_CHAIN,
    EVENTS,
    RESTORES,
    IDEMPOTENCY_KEYS,
    LINKS,
    STALLED_WORK
}
