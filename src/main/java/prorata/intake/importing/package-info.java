/**
 * Posts a file's sales and refunds. {@code Imports} takes a file through these steps:
 *
 * <ol>
 *   <li>{@code FileCheck} gives each row its {@code RowIdentity}, drops those among the {@code PostedRows}, and puts the
 *       rest into {@code Batches}. {@code RepeatedFiles} refuses a copy of an earlier file. A {@code DryRun} ends here.
 *   <li>{@code ImportWorkflow} stages the batches in the database, with the {@code PostingPlan}.
 *   <li>It then has {@code BatchPoster} post one batch to a transaction, which adds to the {@code ImportProgress}.
 * </ol>
 *
 * <p>Owns imports, import_batches, import_faults and imported_rows. The whole file is checked and stored before any of
 * it is posted; a row's identity is recorded in the transaction that posts it; and every row is counted as exactly one
 * of distributed, refunded, skipped, already imported, failed or pending.
 */
@NullMarked
package prorata.intake.importing;

import org.jspecify.annotations.NullMarked;
