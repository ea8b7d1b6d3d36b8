/**
 * The pages that take a file of sales: to import it and undo that, or to match it against the ledger. Owns console_uploads and
 * console_upload_pieces, which keep a file for two hours while its columns are being chosen.
 */
@NullMarked
package prorata.console.file;

import org.jspecify.annotations.NullMarked;
