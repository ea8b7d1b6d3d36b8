/** Records what banks' files say of payouts. Owns no tables. A damaged file changes nothing, and nor does one that comes again. */
@NullMarked
package prorata.rails.results;

import org.jspecify.annotations.NullMarked;
