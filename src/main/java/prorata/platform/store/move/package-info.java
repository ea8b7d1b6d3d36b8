/**
 * Moves a SQLite ledger to PostgreSQL. It knows no table by name but the engines' own, so whatever a migration adds is
 * copied. At no moment, crashes included, can a server start on both copies.
 */
@NullMarked
package prorata.platform.store.move;

import org.jspecify.annotations.NullMarked;
