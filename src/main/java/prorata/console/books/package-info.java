/** The pages that prove the books: reconciliation reports, balances and exports. */
@NullMarked
package prorata.console.books;

import org.jspecify.annotations.NullMarked;
