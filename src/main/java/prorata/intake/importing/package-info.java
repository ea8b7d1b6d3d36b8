/**
 * Posts a file's sales and refunds, and takes them back. {@code Imports} takes a file through these steps:
 *
 * <ol>
 *   <li>{@code FileCheck} gives each row its {@code RowIdentity}. {@code NewRows} drops those among the {@code PostedRows},
 *       finds {@code RepeatedRows}, applies the {@code Conversion}, and puts the rest into {@code Batches}. {@code
 *       RepeatedFiles} refuses a copy of an earlier file. {@code DryRuns} end here.
 *   <li>{@code ImportWorkflow} stages the batches in the database, with the {@code PostingPlan}.
 *   <li>It then has {@code BatchPoster} post one batch to a transaction, which adds to the {@code ImportProgress}. What a
 *       row comes to is its {@code RowPosting}, rounded by the feed's {@code Carry}.
 * </ol>
 *
 * <p>Under {@code summarise}, {@code Summaries} adds rows up before they are put into batches, and each sum goes on as one
 * row. A row that matches no item goes to the {@code WaitingRows}, and {@code UnmatchedWorkflow} posts it later.
 *
 * <p>{@code StripePoster} gives {@code BatchPoster} the rows that Stripe's events bring, with no file.
 *
 * <p>{@code ImportUndos} begins an undo, and {@code UndoWorkflow} carries it out.
 *
 * <p>Owns imports, imported_rows, waiting_rows and the tables named import_*, summed_* and unmatched*. The whole file is checked and stored before any of it is
 * posted; a row's identity and its fraction are recorded in the transaction that posts it; a row is freed only after
 * all of its import's entries are taken back; and every row is counted as exactly one of distributed, refunded,
 * skipped, already imported, failed, pending or unmatched.
 */
@NullMarked
package prorata.intake.importing;

import org.jspecify.annotations.NullMarked;
