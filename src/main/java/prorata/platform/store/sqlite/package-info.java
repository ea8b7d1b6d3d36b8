/** The default engine: one file in WAL mode, locked by BEGIN IMMEDIATE. */
@NullMarked
package prorata.platform.store.sqlite;

import org.jspecify.annotations.NullMarked;
