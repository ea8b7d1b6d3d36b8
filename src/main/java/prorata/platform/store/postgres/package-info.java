/** The engine for several servers. One advisory lock orders the commits of them all. */
@NullMarked
package prorata.platform.store.postgres;

import org.jspecify.annotations.NullMarked;
