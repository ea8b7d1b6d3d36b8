/**
 * Proves that the books are right, and never repairs them. Owns reconciliations, the stored reports.
 *
 * <p>A run fixes the journal's head, and then reads a little at a time while writes go on. It compares a row that can
 * change with another from the same read, or winds it back to the head, or first replays the journal up to that read.
 * It reads the tables itself and not through their services, so that it does not share their mistakes.
 */
@NullMarked
package prorata.books.reconciliation;

import org.jspecify.annotations.NullMarked;
