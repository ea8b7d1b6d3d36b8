/**
 * Statements, the trial balance, the ledger's totals and the journal's export. It owns no table. Each report fixes the
 * journal's head first and leaves out what comes later, so it is consistent though it reads a page at a time.
 */
@NullMarked
package prorata.books.reports;

import org.jspecify.annotations.NullMarked;
