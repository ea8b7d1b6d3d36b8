/**
 * A period as one entry a currency, for the accountant's own books. Owns {@code summary_accounts}. Every entry
 * balances, and over the periods so far the payable account holds what their last statements say is owed.
 */
@NullMarked
package prorata.books.summary;

import org.jspecify.annotations.NullMarked;
