/**
 * Changes a sale after it is posted: takes refunds back from payees, takes back a refund or a whole sale, and corrects who
 * has it. Owns clawbacks, reversals, corrections, settled_losses and restated. Nobody gives back more of a sale than they have of it,
 * nothing is reversed twice, and a correction only moves money between payees.
 */
@NullMarked
package prorata.ledger.clawback;

import org.jspecify.annotations.NullMarked;
