/** Keeping the ledger alive: snapshots, restores and gauges. */
@NullMarked
package prorata.operations;

import org.jspecify.annotations.NullMarked;
