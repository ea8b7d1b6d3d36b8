/**
 * Posts a file's sales and refunds. Owns imports, import_batches, import_faults and imported_rows. The whole file is
 * checked and stored before any of it is posted; a row's identity is recorded in the transaction that posts it; and
 * every row is counted as exactly one of distributed, refunded, skipped, already imported, failed or pending.
 */
@NullMarked
package prorata.books.importing;

import org.jspecify.annotations.NullMarked;
