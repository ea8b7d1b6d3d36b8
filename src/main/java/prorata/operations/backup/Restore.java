package prorata.operations.backup;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Clock;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.util.FileSystemUtils;
import prorata.books.reconciliation.Reconciler;
import prorata.operations.restore.Restorations;
import prorata.platform.access.Caller;
import prorata.platform.settings.SetupException;
import prorata.platform.store.ChainHead;
import prorata.platform.store.Store;
import prorata.platform.store.sqlite.DataFolder;
import prorata.platform.store.sqlite.FileClaim;
import prorata.platform.store.sqlite.SqliteFile;
import prorata.platform.value.Id;
import prorata.refusal.Refusal;

/** Puts a snapshot in the ledger's place. All checks and changes are made on a copy, which is renamed last. */
public final class Restore {
    private static final int FINDINGS_SHOWN = 5;

    /**
     * @param firstId where ids go on from
     * @param findings where its books do not reconcile
     * @param replaced the folder that now holds the old ledger, if there was one
     */
    public record Restored(
            String snapshot,
            ChainHead head,
            Id firstId,
            List<String> findings,
            @Nullable String replaced) {}

    private final DataFolder folder;
    private final Clock clock;
    private final Function<Path, ConfigurableApplicationContext> open;

    /** @param open starts the services on the ledger in a folder, migrating it */
    public Restore(DataFolder folder, Clock clock, Function<Path, ConfigurableApplicationContext> open) {
        this.folder = folder;
        this.clock = clock;
        this.open = open;
    }

    public Restored run(Path file, boolean acceptFindings) {
        Path snapshot = locate(file);
        try (FileClaim unused = FileClaim.exclusive(folder.ledger())) {
            folder.requireNotMoved();
            DataFolder staging = folder.staging();
            Restored prepared;
            try {
                FileSystemUtils.deleteRecursively(staging.path());
                prepared = prepare(snapshot, staging, acceptFindings);
            } catch (IOException | RuntimeException e) {
                FileSystemUtils.deleteRecursively(staging.path());
                throw e;
            }
            Path draft = Files.writeString(staging.path().resolve("first-id"), prepared.firstId() + "\n");
            DataFolder.publish(draft, folder.restoreMark());
            // Until the rename there is no ledger.db; the staged one keeps a server from making a new one.
            Optional<Path> replaced = moveAside();
            DataFolder.publish(staging.ledger(), folder.ledger());
            FileSystemUtils.deleteRecursively(staging.path());
            return new Restored(
                    prepared.snapshot(),
                    prepared.head(),
                    prepared.firstId(),
                    prepared.findings(),
                    replaced.map(Path::toString).orElse(null));
        } catch (IOException e) {
            throw folder.unwritable(e);
        }
    }

    /** All of a restore but the last step. The copy is made on the ledger's volume, since /tmp may be memory. */
    public Restored rehearse(Path file, boolean acceptFindings) {
        Path snapshot = locate(file);
        try {
            Path scratch = Files.createTempDirectory(Files.createDirectories(folder.path()), "rehearsal-");
            try {
                return prepare(snapshot, new DataFolder(scratch), acceptFindings);
            } finally {
                FileSystemUtils.deleteRecursively(scratch);
            }
        } catch (IOException e) {
            throw folder.unwritable(e);
        }
    }

    private Path locate(Path file) {
        Path snapshot = (Files.exists(file) ? file : folder.snapshots().resolve(file))
                .toAbsolutePath()
                .normalize();
        if (!Files.isRegularFile(snapshot) || !Files.isReadable(snapshot)) {
            throw new SetupException(
                    "There is no readable file " + Refusal.quote(file) + ", here or in " + folder.snapshots() + ".");
        }
        try {
            Path real = snapshot.toRealPath();
            boolean isOurs = Files.exists(folder.ledger()) && Files.isSameFile(real, folder.ledger());
            // The file alone would lack the commits in its WAL, and still pass every check.
            if (isOurs || new SqliteFile(real).wal().toFile().length() > 0) {
                throw new SetupException(snapshot + " is a working ledger, not a snapshot. Run backup with"
                        + " PRORATA_DATA_DIR set to its folder, and restore the file that it makes.");
            }
        } catch (IOException e) {
            throw new SetupException("Cannot read " + snapshot + " (" + e + ").", e);
        }
        return snapshot;
    }

    private Restored prepare(Path snapshot, DataFolder staging, boolean acceptFindings) throws IOException {
        Files.createDirectories(staging.path());
        // A rehearsal must not fill the disk under a running server.
        long needed = Files.size(snapshot) + SnapshotTaker.HEADROOM_BYTES;
        long free = Files.getFileStore(staging.path()).getUsableSpace();
        if (free < needed) {
            throw new SetupException("A copy of " + snapshot + " needs " + (needed >> 20) + " MiB free in "
                    + folder.path() + ", which has " + (free >> 20)
                    + " MiB. Extend the volume or free some space. Nothing was changed.");
        }
        // As a stream, so that the ledger does not inherit the mode of a read-only archive.
        try (InputStream content = Files.newInputStream(snapshot)) {
            Files.copy(content, staging.ledger());
        }
        SqliteFile copy = new SqliteFile(staging.ledger());
        ChainHead head;
        try {
            head = copy.verify();
        } catch (SQLException e) {
            throw new SetupException(
                    snapshot + " cannot be restored: " + e.getMessage()
                            + ". Try an earlier snapshot. Nothing was changed.",
                    e);
        }
        List<String> findings;
        Id firstId;
        try (ConfigurableApplicationContext services = open.apply(staging.path())) {
            findings = Reconciler.checkBooks(services.getBean(Store.class)).findings();
            if (!findings.isEmpty() && !acceptFindings) {
                throw new SetupException("The books in " + snapshot + " do not reconcile:\n  "
                        + findings.stream().limit(FINDINGS_SHOWN).collect(Collectors.joining("\n  "))
                        + "\nTry an earlier snapshot, or pass --accept-findings. Nothing was changed.");
            }
            firstId = services.getBean(Restorations.class)
                    .mark(
                            Caller.COMMAND_LINE,
                            "Restored from " + Refusal.quote(snapshot.getFileName()) + ".",
                            lastFirstId())
                    .id();
        }
        if (copy.wal().toFile().length() > 0) {
            throw new IOException("The pause of payouts did not reach " + copy.path());
        }
        return new Restored(snapshot.toString(), head, firstId, findings, null);
    }

    /** The snapshot knows nothing of a restore that came after it, so the folder remembers that. */
    private Id lastFirstId() throws IOException {
        String noted = Files.exists(folder.restoreMark())
                ? Files.readString(folder.restoreMark(), StandardCharsets.ISO_8859_1)
                        .strip()
                : "";
        return noted.matches("[0-9]{1,17}") ? Id.parse(noted) : new Id(0);
    }

    /** SQLite would apply an old WAL to the new file, and the result would pass an integrity check. */
    private Optional<Path> moveAside() throws IOException {
        List<Path> old = new SqliteFile(folder.ledger())
                .withCompanions().stream().filter(Files::exists).toList();
        if (old.isEmpty()) {
            return Optional.empty();
        }
        Path aside = Files.createDirectory(
                folder.path().resolve("replaced-" + SnapshotFolder.STAMP.format(clock.instant())));
        for (Path file : old) {
            Files.move(file, aside.resolve(file.getFileName()));
        }
        DataFolder.sync(aside);
        DataFolder.sync(folder.path());
        return Optional.of(aside);
    }
}
