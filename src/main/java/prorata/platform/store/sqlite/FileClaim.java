package prorata.platform.store.sqlite;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import prorata.platform.settings.SetupException;

/** A lock that says that a ledger's file is in use. The system drops it when the process ends, however it ends. */
public final class FileClaim implements AutoCloseable {
    // Closing any channel of a file drops all of this process's locks on it, so the process shares one channel.
    private static final Map<Path, Held> HELD = new HashMap<>();

    private static final class Held {
        final FileChannel channel;
        final boolean shared;
        int claims;

        Held(FileChannel channel, boolean shared) {
            this.channel = channel;
            this.shared = shared;
        }
    }

    private final Path lockFile;
    private final Held held;
    private boolean closed;

    private FileClaim(Path lockFile, Held held) {
        this.lockFile = lockFile;
        this.held = held;
        held.claims++;
    }

    /** For a server or a command, of which any number may run together. */
    static FileClaim shared(Path ledger) throws IOException {
        return take(ledger, true)
                .orElseThrow(() -> new SetupException(
                        ledger + " is being restored or moved to PostgreSQL. Try again when that has ended."));
    }

    /** For replacing or retiring the file. */
    public static FileClaim exclusive(Path ledger) throws IOException {
        FileClaim claim = take(ledger, false).orElseThrow(() -> inUse(ledger));
        try {
            requireNoOtherProgram(ledger);
            return claim;
        } catch (IOException | RuntimeException e) {
            claim.close();
            throw e;
        }
    }

    /** Any open SQLite connection holds a lock on the file. Testing for it opens no database, so damage is no obstacle. */
    private static void requireNoOtherProgram(Path ledger) throws IOException {
        if (Files.exists(ledger)) {
            try (FileChannel channel = FileChannel.open(ledger, StandardOpenOption.WRITE)) {
                if (channel.tryLock() == null) {
                    throw inUse(ledger);
                }
            }
        }
    }

    private static Optional<FileClaim> take(Path ledger, boolean shared) throws IOException {
        Path folder = Files.createDirectories(ledger.toAbsolutePath().getParent());
        Path lockFile = folder.toRealPath().resolve(ledger.getFileName() + ".lock");
        synchronized (HELD) {
            Held held = HELD.get(lockFile);
            if (held != null) {
                return shared && held.shared ? Optional.of(new FileClaim(lockFile, held)) : Optional.empty();
            }
            FileChannel channel = FileChannel.open(
                    lockFile, StandardOpenOption.CREATE, StandardOpenOption.READ, StandardOpenOption.WRITE);
            if (channel.tryLock(0, Long.MAX_VALUE, shared) == null) {
                channel.close();
                return Optional.empty();
            }
            held = new Held(channel, shared);
            HELD.put(lockFile, held);
            return Optional.of(new FileClaim(lockFile, held));
        }
    }

    private static SetupException inUse(Path ledger) {
        return new SetupException(ledger + " is in use. Stop the server, and any command or other program that has it"
                + " open, and try again. Nothing was changed.");
    }

    @Override
    public void close() {
        synchronized (HELD) {
            if (!closed && --held.claims == 0) {
                HELD.remove(lockFile);
                try {
                    held.channel.close();
                } catch (IOException e) {
                    throw new UncheckedIOException(e);
                }
            }
            closed = true;
        }
    }
}
