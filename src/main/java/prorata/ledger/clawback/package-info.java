/** Takes refunds back from payees. Owns clawbacks. Nobody gives back more of a sale than they got from it. */
@NullMarked
package prorata.ledger.clawback;

import org.jspecify.annotations.NullMarked;
