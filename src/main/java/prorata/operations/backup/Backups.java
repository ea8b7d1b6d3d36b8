package prorata.operations.backup;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileSystemException;
import java.sql.SQLException;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.stereotype.Service;
import prorata.ledger.journal.Journal;
import prorata.platform.idempotency.Action;
import prorata.platform.idempotency.Call;
import prorata.platform.idempotency.Once;
import prorata.platform.idempotency.Reply;
import prorata.platform.settings.Settings;
import prorata.platform.settings.SetupException;
import prorata.platform.store.Engine;
import prorata.platform.store.OperationClass;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.Store;
import prorata.platform.store.StoreFault;
import prorata.platform.store.sqlite.DataFolder;
import prorata.platform.store.sqlite.SqliteEngine;
import prorata.platform.value.Id;
import prorata.refusal.Code;
import prorata.refusal.Refusal;

/** Takes and lists snapshots. On PostgreSQL there are none. */
@Service
public class Backups {
    private static final String NOT_ON_POSTGRES =
            "This ledger is in PostgreSQL, where Prorata takes and restores no snapshots."
                    + " Use pg_dump and pg_restore, pg_basebackup with WAL archiving, or your provider's backups.";
    private static final Duration CLOCK_TOLERANCE = Duration.ofMinutes(1);
    private static final long TURN_WAIT_SECONDS = 30;
    private static final Logger LOG = LoggerFactory.getLogger(Backups.class);
    // Static, since a process can hold the folder's file lock only once.
    private static final ReentrantLock TURN = new ReentrantLock(true);

    /** An attempt by this process that gave no snapshot. */
    public record BackupFailure(Instant at, String reason) {}

    private final Action<Backup> taking = new Action<>("backup", OperationClass.GOVERNANCE, (view, id) -> get(id));
    private final Store store;
    private final Clock clock;
    private final SnapshotFolder folder;
    private final SnapshotTaker taker;
    private final Duration interval;
    private final boolean supported;
    private volatile @Nullable BackupFailure failure;
    private volatile boolean thinning;

    Backups(Store store, Engine engine, Journal journal, Clock clock, Settings settings) {
        DataFolder data = new DataFolder(settings.dataDirectory());
        this.store = store;
        this.clock = clock;
        this.folder = new SnapshotFolder(data.snapshots());
        this.taker =
                new SnapshotTaker(store, journal, clock, data, data.snapshots().toFile()::getUsableSpace);
        this.interval = settings.duration("PRORATA_SNAPSHOT_INTERVAL", Duration.ofHours(1));
        this.supported = engine instanceof SqliteEngine;
    }

    /** Where a command finds the ledger and its snapshots. It refuses a ledger in PostgreSQL without connecting. */
    public static DataFolder folderOf(Settings settings) {
        if (settings.text("PRORATA_DATABASE_URL").isPresent()) {
            throw new SetupException(NOT_ON_POSTGRES);
        }
        return new DataFolder(settings.dataDirectory());
    }

    /** False on PostgreSQL, which is backed up with its own tools. */
    public boolean isSupported() {
        return supported;
    }

    /** The time between scheduled snapshots; zero if the schedule is off. */
    public Duration interval() {
        return supported ? interval : Duration.ZERO;
    }

    /** The newest snapshot, whichever process took it. One dated in the future, by a clock since corrected, is passed over. */
    public Optional<Backup> latest() {
        Instant horizon = clock.instant().plus(CLOCK_TOLERANCE);
        return all().stream()
                .filter(backup -> backup.takenAt().isBefore(horizon))
                .reduce((older, newer) -> newer);
    }

    /** Why this process's last attempt failed, unless a snapshot has been taken since. */
    public Optional<BackupFailure> lastFailure() {
        return Optional.ofNullable(failure)
                .filter(failed -> latest().filter(backup -> backup.takenAt().isAfter(failed.at()))
                        .isEmpty());
    }

    public Backup get(Id id) {
        return all().stream()
                .filter(backup -> backup.id().equals(id))
                .findFirst()
                .orElseThrow(() -> new Refusal(
                        Code.NOT_FOUND,
                        "There is no backup " + Refusal.quote(id) + ", or it has given way to newer ones."));
    }

    public Page<Backup> list(Paging paging) {
        return paging.pageOfAll(all(), backup -> backup.id().value());
    }

    /** Answers once the snapshot is verified and on disk. */
    public Reply<Backup> take(Call call) {
        if (!supported) {
            throw Refusal.invalidState(NOT_ON_POSTGRES);
        }
        awaitTurn();
        try {
            // With no key there is no write at all, so that a ledger whose write lock is stuck can still be backed up.
            return call.key() == null ? new Reply<>(attempt(), Reply.Kind.DONE) : takeOnce(call);
        } finally {
            TURN.unlock();
        }
    }

    /** Whether this process's last snapshot pushed out others for lack of space. */
    boolean isThinning() {
        return thinning;
    }

    /** Oldest first. */
    List<Backup> all() {
        return supported ? folder.list() : List.of();
    }

    /** A snapshot cannot be taken inside a transaction, so the key is looked up before it and recorded after it. */
    private Reply<Backup> takeOnce(Call call) {
        return Once.replay(store, call, taking, List.of()).orElseGet(() -> {
            Backup backup = attempt();
            return new Once<>(call, taking, List.of(), tx -> backup).in(store);
        });
    }

    private Backup attempt() {
        try {
            Backup backup = taker.take();
            failure = null;
            thinning = backup.warning() != null;
            return backup;
        } catch (IOException | UncheckedIOException | SQLException | StoreFault e) {
            if (Thread.currentThread().isInterrupted()) {
                throw stopping();
            }
            // A file system's exception often has only a path for its message.
            String reason = "The snapshot failed: " + (e instanceof FileSystemException ? e : e.getMessage()) + ".";
            failure = new BackupFailure(clock.instant(), reason);
            LOG.error("{}", reason);
            throw new Refusal(Code.UNAVAILABLE, reason);
        }
    }

    private static void awaitTurn() {
        try {
            if (!TURN.tryLock(TURN_WAIT_SECONDS, TimeUnit.SECONDS)) {
                throw new Refusal(Code.UNAVAILABLE, "Another snapshot is being taken. Try again when it is done.");
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw stopping();
        }
    }

    private static Refusal stopping() {
        return new Refusal(Code.UNAVAILABLE, "The server is stopping.");
    }
}
