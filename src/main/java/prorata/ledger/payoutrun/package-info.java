/** Pays everyone at once, by a file for the bank. Owns payout_runs, run_left_out, run_files and run_file_pieces. A run's payouts are never offered to a worker. */
@NullMarked
package prorata.ledger.payoutrun;

import org.jspecify.annotations.NullMarked;
