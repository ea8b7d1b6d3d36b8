package prorata.operations.backup;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.sql.SQLException;
import java.time.Clock;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongSupplier;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import prorata.ledger.journal.Journal;
import prorata.platform.store.ChainHead;
import prorata.platform.store.Store;
import prorata.platform.store.sqlite.DataFolder;
import prorata.platform.store.sqlite.SqliteFile;
import prorata.platform.value.Id;

/** Takes one snapshot: makes room, copies, verifies, publishes, and only then lets the rest of the old ones go. */
final class SnapshotTaker {
    /** What must stay free for the ledger's own writes while a copy is made: a full WAL. */
    static final long HEADROOM_BYTES = 64 << 20;

    private static final Logger LOG = LoggerFactory.getLogger(SnapshotTaker.class);

    private final Store store;
    private final Journal journal;
    private final Clock clock;
    private final SqliteFile ledger;
    private final SnapshotFolder folder;
    private final LongSupplier freeBytes;

    SnapshotTaker(Store store, Journal journal, Clock clock, DataFolder data, LongSupplier freeBytes) {
        this.store = store;
        this.journal = journal;
        this.clock = clock;
        this.ledger = new SqliteFile(data.ledger());
        this.folder = new SnapshotFolder(data.snapshots());
        this.freeBytes = freeBytes;
    }

    /** The caller keeps this process's other threads out; the file lock waits for other processes. */
    Backup take() throws IOException, SQLException {
        Files.createDirectories(folder.path());
        try (FileChannel lock = FileChannel.open(
                folder.path().resolveSibling("snapshots.lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
            lock.lock();
            SqliteFile partial = new SqliteFile(folder.path().resolve(".partial"));
            discard(partial);
            try {
                return take(partial);
            } finally {
                discard(partial);
            }
        }
    }

    private Backup take(SqliteFile partial) throws IOException, SQLException {
        Instant now = clock.instant();
        int thinned = makeRoom(now);
        Id acknowledged = store.read(journal::head).id();
        requireSameJournal(verifiedCopy(partial), acknowledged);

        List<Backup> older = folder.list();
        Path name = folder.freeName(now);
        DataFolder.publish(partial.path(), name);
        Backup backup = SnapshotFolder.describe(name).orElseThrow();

        Retention retention = Retention.of(older, now, backup.bytes(), freeBytes.getAsLong() + backup.bytes());
        for (Backup old : Stream.concat(retention.expired().stream(), retention.thinned().stream())
                .toList()) {
            folder.remove(old);
        }
        thinned += retention.thinned().size();
        if (thinned == 0) {
            return backup;
        }
        String warning = "The disk is too small for " + Retention.MOST_KEPT + " snapshots: " + thinned
                + " gave way, and " + folder.list().size() + " are kept. Extend the volume to keep more.";
        LOG.warn("{}", warning);
        return backup.withWarning(warning);
    }

    private ChainHead verifiedCopy(SqliteFile partial) throws IOException, SQLException {
        try {
            ledger.copyTo(partial.path());
            return partial.verify(store.pace());
        } catch (SQLException failure) {
            if (SqliteFile.isCorruption(failure)) {
                checkLedger();
            }
            throw failure;
        }
    }

    /** A copy may be corrupt by itself, so only the ledger's own check counts against the server's health. */
    private void checkLedger() {
        try {
            ledger.verify(store.pace());
        } catch (SQLException failure) {
            store.report(failure);
        }
    }

    /** Removes old snapshots only if the copy would not fit otherwise, and never the newest: the copy may yet fail. */
    private int makeRoom(Instant now) throws IOException {
        long size = store.read(view -> view.one(
                        "SELECT (page_count - freelist_count) * page_size AS bytes"
                                + " FROM pragma_page_count(), pragma_freelist_count(), pragma_page_size()",
                        row -> row.number("bytes"))
                .orElseThrow());
        long needed = size + HEADROOM_BYTES;
        long free = freeBytes.getAsLong();
        List<Backup> existing = folder.list();
        List<Backup> spare = new ArrayList<>(existing.subList(0, Math.max(0, existing.size() - 1)));
        List<Backup> doomed = new ArrayList<>();
        long gained = 0;
        while (free + gained < needed && !spare.isEmpty()) {
            Backup next = spare.remove(Retention.leastMissed(spare, now));
            doomed.add(next);
            gained += next.bytes();
        }
        if (free + gained < needed) {
            throw new IOException("it needs " + (needed >> 20) + " MiB of free disk, and there are " + (free >> 20)
                    + " MiB; extend the volume or free some space");
        }
        for (Backup old : doomed) {
            folder.remove(old);
        }
        return doomed.size();
    }

    /** Whether the books are right is not asked here: a ledger with a finding needs its backups most of all. */
    private void requireSameJournal(ChainHead copied, Id acknowledged) throws SQLException {
        boolean same = copied.id().value() >= acknowledged.value()
                && (copied.id().value() == 0
                        || store.read(view -> view.exists(
                                "SELECT 1 FROM entries WHERE id = ? AND hash = ?", copied.id(), copied.hash())));
        if (!same) {
            throw new SQLException("its journal, which ends at entry " + copied.id() + ", is not the ledger's");
        }
    }

    private static void discard(SqliteFile partial) throws IOException {
        for (Path file : partial.withCompanions()) {
            Files.deleteIfExists(file);
        }
    }
}
