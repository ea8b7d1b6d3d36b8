/** Money going out: what carries a payout to its payee. */
@NullMarked
package prorata.rails;

import org.jspecify.annotations.NullMarked;
