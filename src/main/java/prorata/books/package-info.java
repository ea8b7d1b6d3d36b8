/** What is said about the ledger: its reports, and the proof that it is right. Nothing here changes a balance. */
@NullMarked
package prorata.books;

import org.jspecify.annotations.NullMarked;
