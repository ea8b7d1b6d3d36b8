/** What the rails' files have in common: names in a bank's alphabet, totals, and the notices that come back. Owns no tables. */
@NullMarked
package prorata.rails.format;

import org.jspecify.annotations.NullMarked;
