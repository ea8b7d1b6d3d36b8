package prorata.intake.importing;

import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import prorata.platform.value.Id;
import prorata.platform.value.Name;

/**
 * An undo, and how far it has come. It is stored as JSON, so whatever a release adds must be nullable.
 *
 * @param batches how many transactions it has taken
 * @param entries how many have been taken back
 * @param lastEntry the latest to be taken back; they go newest first
 * @param freedUpTo how far the rows behind its summaries have been freed
 * @param movedTiers whether later sales must be restated at its end
 */
record UndoProgress(
        String reason,
        Name principal,
        Instant requestedAt,
        long batches,
        long entries,
        @Nullable Id lastEntry,
        @Nullable RowIdentity freedUpTo,
        @Nullable Boolean movedTiers,
        @Nullable Instant finishedAt) {
    static UndoProgress begun(String reason, Name principal, Instant now) {
        return new UndoProgress(reason, principal, now, 0, 0, null, null, null, null);
    }

    /** @param undone none in a batch that only frees rows */
    UndoProgress plusBatch(List<Id> undone, boolean movesTiers) {
        Id last = undone.isEmpty() ? lastEntry : undone.get(undone.size() - 1);
        return new UndoProgress(
                reason,
                principal,
                requestedAt,
                batches + 1,
                entries + undone.size(),
                last,
                freedUpTo,
                movesTiers ? Boolean.TRUE : movedTiers,
                null);
    }

    UndoProgress plusFreed(RowIdentity upTo) {
        return new UndoProgress(
                reason, principal, requestedAt, batches + 1, entries, lastEntry, upTo, movedTiers, null);
    }

    UndoProgress finished(Instant now) {
        return new UndoProgress(reason, principal, requestedAt, batches, entries, lastEntry, null, movedTiers, now);
    }
}
