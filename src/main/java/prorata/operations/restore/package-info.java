/**
 * What follows when the ledger has been put back to an earlier state, on either engine. Owns restores and
 * database_identity. Payouts are paused, and no id that the lost time gave out is ever given out again.
 */
@NullMarked
package prorata.operations.restore;

import org.jspecify.annotations.NullMarked;
