/**
 * Closes a stretch of the journal, and keeps each payee's statement of it. Owns periods, statements, period_deals and
 * period_reserves. Periods follow one another without gap or overlap, a statement opens with the balance that the last
 * one closed with, and nothing in a closed period changes.
 */
@NullMarked
package prorata.books.period;

import org.jspecify.annotations.NullMarked;
