/**
 * Reads a table as sales and refunds, for importing and for matching. {@code SalesFiles} opens a {@code SalesFile}:
 *
 * <ol>
 *   <li>{@code Layout} applies the {@code FileOptions} and any {@code Preset} to the header. Its {@code Formula} gives a
 *       row's amount, and its {@code RowChoice} says which rows are taken.
 *   <li>A first pass learns what only the whole file shows: {@code ColumnFormats}, {@code ShiftedRows}, {@code
 *       EncodingCheck} and {@code TitlePeriod}.
 *   <li>In a second, {@code OtherRows} sets aside titles and {@code TotalRows}, and {@code SalesRowReader} reads the rest.
 * </ol>
 *
 * <p>Owns no tables. Nothing is guessed, and every row ends as a {@code SalesRow}, as a {@code Fault}, or counted in a
 * {@code Remark}. What may be a mistake, but can be read, is a {@code Warning}.
 */
@NullMarked
package prorata.intake.salesfile;

import org.jspecify.annotations.NullMarked;
