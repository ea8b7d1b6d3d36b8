/**
 * Brings posted sales in line with splits that reach back to them, and with tiers whose total an undo has moved. {@code
 * JournalReplay} goes through the journal in the order of posting and says what each sale's basis should be. {@code
 * RestatementWorkflow} books the differences, and {@code RestatementPreviews} only adds them up.
 *
 * <p>Owns restatements. One runs at a time, in the order in which they began, and each batch moves its place in the
 * journal in the transaction that books its corrections.
 */
@NullMarked
package prorata.ledger.restatement;

import org.jspecify.annotations.NullMarked;
