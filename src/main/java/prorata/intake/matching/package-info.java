/**
 * Compares a provider's statement with the distributions, by reference. {@code Comparison} takes the file's rows and
 * finds their counterparts through {@code LedgerSide}; {@code MatchLines} sums both sides into lines.
 *
 * <p>Owns statement_matches and statement_match_blocks. It moves no money, and a report is visible only once it is whole.
 */
@NullMarked
package prorata.intake.matching;

import org.jspecify.annotations.NullMarked;
