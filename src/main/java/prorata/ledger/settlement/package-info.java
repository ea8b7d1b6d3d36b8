/** Makes earnings available once their hold has passed. Owns settlements, the record of runs that callers asked for. */
@NullMarked
package prorata.ledger.settlement;

import org.jspecify.annotations.NullMarked;
