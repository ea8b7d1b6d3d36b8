/**
 * Reads a file as rows of text, and knows nothing of sales. An {@code Upload} holds the bytes. {@code Table} finds their
 * format ({@code DelimitedText}, or a {@code Sheet} of a {@code Workbook}) and the {@code Header}, and gives each
 * {@code TableRow}. {@code WrittenNumber} and {@code WrittenDate} say what a cell could mean, without choosing.
 *
 * <p>Owns no tables. However large or hostile the file, memory use is bounded: what must be remembered goes to a {@code
 * Scratch} on disk.
 */
@NullMarked
package prorata.platform.table;

import org.jspecify.annotations.NullMarked;
