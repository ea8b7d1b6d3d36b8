package prorata.platform.value;

import java.time.Instant;

/** A resource that has an {@code occurred_at}. */
public interface Dated extends Resource {
    Instant occurredAt();
}
