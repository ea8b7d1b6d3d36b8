/** A table for any other bank's upload, and a table of results. Owns no tables. Payees' fields reach the bank unaltered. */
@NullMarked
package prorata.rails.bank;

import org.jspecify.annotations.NullMarked;
