/** Writes CSV that is safe to open in a spreadsheet. */
@NullMarked
package prorata.platform.csv;

import org.jspecify.annotations.NullMarked;
