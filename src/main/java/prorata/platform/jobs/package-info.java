/** Work that a server repeats on a schedule. Commands run none of it. */
@NullMarked
package prorata.platform.jobs;

import org.jspecify.annotations.NullMarked;
