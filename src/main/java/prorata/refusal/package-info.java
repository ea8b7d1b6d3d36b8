/** The ways Prorata says no. Every other package throws these; only the web layer turns them into HTTP. */
@NullMarked
package prorata.refusal;

import org.jspecify.annotations.NullMarked;
