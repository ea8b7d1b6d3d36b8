/** The engine for several servers. Owns write_lock, whose one row orders the commits of them all. */
@NullMarked
package prorata.platform.store.postgres;

import org.jspecify.annotations.NullMarked;
