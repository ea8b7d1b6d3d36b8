package prorata.ledger.journal;

import java.time.Instant;
import prorata.platform.value.Dated;

/** A resource that has moved money. */
public interface Movement extends Dated {
    Origin origin();

    @Override
    default Instant occurredAt() {
        return origin().occurredAt();
    }
}
