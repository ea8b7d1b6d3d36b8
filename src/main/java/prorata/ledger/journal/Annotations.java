package prorata.ledger.journal;

import java.time.Instant;
import org.jspecify.annotations.Nullable;
import prorata.platform.value.Metadata;

/** The body of a request that has no fields but the optional ones. */
public record Annotations(
        @Nullable String reference,
        @Nullable String memo,
        @Nullable Metadata metadata,
        @Nullable Instant occurredAt) implements Annotated {
    public static final Annotations NONE = new Annotations(null, null, null, null);
}
