/**
 * Compares a provider's statement with the distributions, by reference. Owns statement_matches and
 * statement_match_blocks. It moves no money, and a report is visible only once it is whole.
 */
@NullMarked
package prorata.books.matching;

import org.jspecify.annotations.NullMarked;
