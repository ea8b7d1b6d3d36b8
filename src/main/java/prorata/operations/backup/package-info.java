/**
 * Snapshots of a SQLite ledger, and putting one back. It owns no table: the snapshots folder is the record, so the list
 * is still right after a restore. A file has a snapshot's name only once it is verified and on disk, and a restored
 * ledger has its name only once its payouts are paused.
 */
@NullMarked
package prorata.operations.backup;

import org.jspecify.annotations.NullMarked;
