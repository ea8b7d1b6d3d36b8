package prorata.ledger.payout;

import prorata.ledger.payee.Payees;

/** A reason for a person to look at a payout. Each is a condition on the row {@code p} of payouts. */
public enum PayoutConcern {
    /**
     * It failed or was returned, and the payee still waits for the money. That ends with a retry, with a payout that
     * was made after the money came back and not called off, or when the payee has nothing available.
     */
    UNPAID("""
            p.state IN ('failed', 'returned')
            AND EXISTS (SELECT 1 FROM accounts a WHERE a.name = 'payees:' || p.payee || ':available' AND a.asset = p.asset AND a.balance > 0)
            AND NOT EXISTS (
                SELECT 1 FROM payouts later WHERE later.payee = p.payee AND later.id > p.id AND later.asset = p.asset
                AND later.advance = 0 AND later.replaces IS NULL
                AND later.entry_id > (SELECT MAX(b.id) FROM entries b WHERE b.subject = p.id AND b.kind IN ('payout_release', 'payout_return'))
                AND (later.state <> 'cancelled' OR EXISTS (SELECT 1 FROM payouts rest WHERE rest.payee = p.payee AND rest.replaces = later.id)))"""),
    /** It is open, and the payee's last completed payout went somewhere else. */
    REDIRECTED("p.state IN ('held', 'processing', 'needs_review') AND " + Payees.destinationDiffers("p.payee", "p")),
    /** It is held outside a run, and nobody has approved it. That matters only where approvals are required. */
    UNAPPROVED("p.state = 'held' AND p.run_id IS NULL AND p.approved_by IS NULL"),
    /** It is held for a payee who has debt. {@link Payout#debt} says whether any of that bears on it. */
    IN_DEBT("""
            p.state = 'held'
            AND EXISTS (SELECT 1 FROM accounts a WHERE a.name = 'payees:' || p.payee || ':debt' AND a.balance <> 0)""");

    final String condition;

    PayoutConcern(String condition) {
        this.condition = condition;
    }
}
