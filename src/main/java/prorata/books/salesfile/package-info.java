/**
 * Turns a table into sales and refunds, for importing and for matching: the options, the presets, and the choice of
 * number and date formats. Owns no tables. Nothing is guessed, and every row of the file ends as a line, a fault or a
 * counted remark.
 */
@NullMarked
package prorata.books.salesfile;

import org.jspecify.annotations.NullMarked;
