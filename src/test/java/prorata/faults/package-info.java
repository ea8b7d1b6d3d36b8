/** The ledger under faults: killed processes, a full disk, a held lock, a full queue and a lost database. */
@NullMarked
package prorata.faults;

import org.jspecify.annotations.NullMarked;
