/**
 * Reads and writes the sheets that users keep by hand. For a sheet of any kind, {@code Sheets} opens the file, a {@code
 * Heading} finds its column, {@code SheetText} keeps text from becoming a formula or a number, and {@code BadSheet} names
 * the bad rows.
 *
 * <p>A split sheet becomes a catalogue change: {@code SplitColumns} tells its shape, {@code SplitRows} gathers each
 * {@code ItemRows}, {@code Barcodes} makes albums, {@code ShareSums} says what the shares mean, and {@code SplitSheets}
 * proposes. {@code SplitSheetWriter} goes the other way.
 *
 * <p>A sheet of advances and costs is read by {@code ChargeRows}, and entered by {@code ChargeSheets}.
 *
 * <p>A sheet of payees' details is read by {@code PayeeRows}. {@code AccountCells} refuses the numbers that a spreadsheet
 * may have damaged, {@code PaymentCells} finds the rail, {@code PayeePlan} compares with the ledger, and {@code
 * PayeeSheets} saves.
 *
 * <p>Owns no tables. A sheet with a bad row changes nothing, and whatever is read other than as typed is a {@code
 * SheetWarning}.
 */
@NullMarked
package prorata.intake.sheet;

import org.jspecify.annotations.NullMarked;
