/**
 * Reads a delimited text file or an .xlsx workbook as rows of text, and says what numbers and dates a cell could mean.
 * Owns no tables. However large or hostile the file, memory use is bounded: what must be remembered goes to disk.
 */
@NullMarked
package prorata.books.table;

import org.jspecify.annotations.NullMarked;
