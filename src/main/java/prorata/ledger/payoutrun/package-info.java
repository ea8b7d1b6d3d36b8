/** Pays everyone at once, by a file for the bank. Owns payout_runs. A run's payouts are never offered to a worker. */
@NullMarked
package prorata.ledger.payoutrun;

import org.jspecify.annotations.NullMarked;
