/**
 * Reads a file as rows of text, and knows nothing of sales. An {@code Upload} holds the bytes. {@code Table} takes off
 * any packing ({@code UnpackedFile}), finds the {@code FileFormat} ({@code DelimitedText}, or a {@code Sheet} of one of
 * the workbooks) and the {@code Header}, and gives each {@code TableRow}. {@code WrittenNumber} and {@code WrittenDate}
 * say what a cell could mean, without choosing.
 *
 * <p>Owns no tables. However large or hostile the file, memory use is bounded: what must be remembered goes to a {@code
 * Scratch} on disk. A cell's text never changes between releases, and {@code SheetCell} spells it alike for every
 * workbook format, because imported rows are known by digests of it.
 */
@NullMarked
package prorata.platform.table;

import org.jspecify.annotations.NullMarked;
