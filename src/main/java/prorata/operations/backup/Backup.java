package prorata.operations.backup;

import java.time.Instant;
import org.jspecify.annotations.Nullable;
import prorata.platform.value.Id;
import prorata.platform.value.Resource;

/**
 * A verified snapshot.
 *
 * @param id its time in milliseconds since 1970
 * @param file its name in the snapshots folder
 * @param warning present in the answer that took it, if older ones had to give way for lack of space
 */
public record Backup(
        Id id,
        String file,
        Instant takenAt,
        long bytes,
        @Nullable String warning) implements Resource {
    Backup withWarning(String text) {
        return new Backup(id, file, takenAt, bytes, text);
    }
}
