package prorata.platform.events;

import java.time.Instant;
import prorata.platform.value.Id;

/** That something changed. It points at the resource and does not copy it, so a late reader never acts on stale data. */
public record Event(Id id, String type, Instant timestamp, Subject data) {
    /** The resource's id, and the path that gives it. */
    public record Subject(String id, String path) {}
}
