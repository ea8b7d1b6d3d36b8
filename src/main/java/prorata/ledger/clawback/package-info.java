/**
 * Takes refunds back from payees, and takes back a refund or a whole sale. Owns clawbacks and reversals. Nobody gives
 * back more of a sale than they got from it, and nothing is reversed twice.
 */
@NullMarked
package prorata.ledger.clawback;

import org.jspecify.annotations.NullMarked;
