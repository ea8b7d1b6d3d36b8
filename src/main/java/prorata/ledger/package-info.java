/** The features that move money. Each owns its tables, and all post through the journal. */
@NullMarked
package prorata.ledger;

import org.jspecify.annotations.NullMarked;
