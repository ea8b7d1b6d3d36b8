package prorata.platform.store.sqlite;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import prorata.platform.settings.SetupException;

/** What lies beside a SQLite ledger, and what that says about whether the ledger may be opened. */
public record DataFolder(Path path) {
    public Path ledger() {
        return path.resolve(SqliteEngine.FILE_NAME);
    }

    public Path snapshots() {
        return path.resolve("snapshots");
    }

    /** Where a restore prepares the new ledger. */
    public DataFolder staging() {
        return new DataFolder(path.resolve("restoring"));
    }

    /** Names the target from just before a move commits until it is known to have. */
    public Path movingMark() {
        return path.resolve(SqliteEngine.FILE_NAME + ".moving");
    }

    /** Names the target of a finished move. */
    public Path movedMark() {
        return path.resolve(SqliteEngine.FILE_NAME + ".moved");
    }

    /** Holds the first id after the latest restore. */
    public Path restoreMark() {
        return path.resolve(SqliteEngine.FILE_NAME + ".restored");
    }

    public boolean hasLedger() {
        return ledger().toFile().length() > 0;
    }

    public void requireLedger() {
        if (!hasLedger()) {
            throw new SetupException(
                    "There is no ledger at " + ledger() + ". Set PRORATA_DATA_DIR to the folder that holds it.");
        }
    }

    /** Two live copies of one ledger would each pay the same money out. */
    public void requireNotMoved() throws IOException {
        requireNoFinishedMove();
        if (Files.exists(movingMark())) {
            throw new SetupException(
                    "A move of this ledger to " + Files.readString(movingMark()).strip()
                            + " was cut short, and may have committed. Run move-to-postgres again with the same URL.");
        }
    }

    public void requireNoFinishedMove() throws IOException {
        if (Files.exists(movedMark())) {
            throw new SetupException(
                    "This ledger has moved to " + Files.readString(movedMark()).strip()
                            + ". Set PRORATA_DATABASE_URL to that database. Only if nothing has used it since the move,"
                            + " you can go back by deleting " + movedMark() + ".");
        }
    }

    /** An empty ledger in place of a lost one would take writes, and its snapshots would push out the good ones. */
    void requireNotLost() throws IOException {
        if (hasLedger()) {
            return;
        }
        if (staging().hasLedger()) {
            throw new SetupException("A restore into " + path + " was cut short. Run restore again.");
        }
        if (holds(snapshots(), "state-*.db")) {
            throw new SetupException(ledger() + " is missing or empty, but it has snapshots. Run restore with"
                    + " the newest file in " + snapshots() + ", or move that folder away to start a new ledger.");
        }
        if (holds(path, "replaced-*")) {
            throw new SetupException(ledger() + " is missing or empty, but a restore has moved an earlier ledger aside."
                    + " Run restore again, or move the replaced-* folders out of " + path + " to start a new ledger.");
        }
    }

    private static boolean holds(Path folder, String glob) throws IOException {
        if (!Files.isDirectory(folder)) {
            return false;
        }
        try (DirectoryStream<Path> files = Files.newDirectoryStream(folder, glob)) {
            return files.iterator().hasNext();
        }
    }

    public SetupException unwritable(IOException cause) {
        return new SetupException(
                "Cannot write in " + path + " (" + cause
                        + "). Make it writable by this user, with room to spare, or set PRORATA_DATA_DIR to a folder that is.",
                cause);
    }

    /** Gives a finished file its name, so that after a power cut the name is either absent or has the whole file. */
    public static void publish(Path finished, Path name) throws IOException {
        try (FileChannel channel = FileChannel.open(finished, StandardOpenOption.WRITE)) {
            channel.force(true);
        }
        Files.move(finished, name, StandardCopyOption.ATOMIC_MOVE);
        sync(requireNonNull(name.getParent()));
    }

    /** Makes the names in a folder durable. Windows cannot open a folder for this. */
    public static void sync(Path folder) throws IOException {
        if (folder.getFileSystem().supportedFileAttributeViews().contains("posix")) {
            try (FileChannel channel = FileChannel.open(folder)) {
                channel.force(true);
            }
        }
    }
}
