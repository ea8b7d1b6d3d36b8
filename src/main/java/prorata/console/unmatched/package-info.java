/** The pages on which rows that match no item are given one, or are dismissed. They own no table. */
@NullMarked
package prorata.console.unmatched;

import org.jspecify.annotations.NullMarked;
