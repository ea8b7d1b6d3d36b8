package prorata.ledger.settlement;

import java.time.Instant;
import prorata.platform.value.Id;
import prorata.platform.value.Name;
import prorata.platform.value.Resource;

/**
 * @param settled how many earnings
 * @param more whether time ran out with earnings still due
 */
public record Settlement(Id id, long settled, long batches, boolean more, Name principal, Instant createdAt)
        implements Resource {}
