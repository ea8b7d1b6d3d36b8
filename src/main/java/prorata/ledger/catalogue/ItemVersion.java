package prorata.ledger.catalogue;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import prorata.platform.value.Id;

/**
 * One version of an item's splits.
 *
 * @param from when it starts to apply; absent for the first, which always has, and for one that is not yet due to
 */
public record ItemVersion(
        int number,
        Id change,
        @Nullable Instant from,
        @JsonUnwrapped Splits splits) {}
