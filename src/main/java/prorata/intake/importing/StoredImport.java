package prorata.intake.importing;

import java.time.Instant;
import org.jspecify.annotations.Nullable;
import prorata.intake.importing.Import.ImportState;
import prorata.platform.value.Id;
import prorata.refusal.Refusal;

/** An import as its table holds it. An undo leaves {@code updatedAt} at the time when posting ended. */
record StoredImport(
        Id id,
        ImportState state,
        PostingPlan plan,
        ImportProgress progress,
        @Nullable UndoProgress undo,
        Instant createdAt,
        Instant updatedAt) {
    StoredImport with(ImportState next, ImportProgress further, Instant now) {
        return new StoredImport(id, next, plan, further, undo, createdAt, now);
    }

    StoredImport with(UndoProgress further) {
        ImportState next = further.finishedAt() == null ? ImportState.UNDOING : ImportState.UNDONE;
        return new StoredImport(id, next, plan, progress, further, createdAt, updatedAt);
    }

    /** For another file that counts on some of this import's rows. */
    StoredImport requireNotUndone() {
        if (undo != null) {
            throw Refusal.invalidState(
                    "Import " + id + ", which posted some of this file's rows or their sales, is being undone."
                            + " Nothing was posted; send the file again when that has ended.");
        }
        return this;
    }
}
