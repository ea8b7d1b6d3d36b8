/** What the rails' payment files have in common: names in a bank's alphabet, and totals. Owns no tables. */
@NullMarked
package prorata.rails.format;

import org.jspecify.annotations.NullMarked;
