/** Reads the PRORATA_* variables. Each feature asks for its own, with its default and its bounds. */
@NullMarked
package prorata.platform.settings;

import org.jspecify.annotations.NullMarked;
