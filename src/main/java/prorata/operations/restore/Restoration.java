package prorata.operations.restore;

import java.time.Instant;
import prorata.platform.value.Id;

/**
 * One return of the ledger to an earlier state.
 *
 * @param id the first id that anything got after it
 * @param lastEntry the last that survived; likewise {@code lastEvent}
 */
public record Restoration(Id id, Id lastEntry, Id lastEvent, String cause, Instant restoredAt) {}
