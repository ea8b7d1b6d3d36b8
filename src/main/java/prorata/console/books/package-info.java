/** The pages that prove the books: the journal, accounts, their exports, and reconciliations. */
@NullMarked
package prorata.console.books;

import org.jspecify.annotations.NullMarked;
