/** Who is calling and what they may do. Every route declares this, and one that does not is closed. */
@NullMarked
package prorata.platform.access;

import org.jspecify.annotations.NullMarked;
