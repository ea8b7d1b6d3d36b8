/** Plain movements between a caller's own accounts. It has no table: a transfer is its entry, two postings to a leg. */
@NullMarked
package prorata.ledger.transfer;

import org.jspecify.annotations.NullMarked;
