package prorata.ledger.journal;

import java.time.Instant;
import org.jspecify.annotations.Nullable;
import prorata.platform.value.Metadata;

/** The optional fields of every request that moves money. */
public interface Annotated {
    int MAX_REFERENCE = 255;
    int MAX_MEMO = 1000;

    @Nullable
    String reference();

    @Nullable
    String memo();

    @Nullable
    Metadata metadata();

    @Nullable
    Instant occurredAt();
}
