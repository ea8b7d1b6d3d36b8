package prorata.cli;

import static java.util.Objects.requireNonNullElse;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import prorata.platform.settings.SetupException;
import prorata.platform.value.Secrets;

/** The options --output and --force, as a command's mixin. */
final class OutputOption {
    @FunctionalInterface
    interface Content {
        void writeTo(OutputStream out) throws IOException;
    }

    @Option(
            names = {"-o", "--output"},
            paramLabel = "FILE",
            description = "The file to write, in place of standard output.")
    private @Nullable Path file;

    @Option(names = "--force", description = "Replace the file if it exists.")
    private boolean force;

    @Nullable
    Path file() {
        return file;
    }

    /** Call it before the ledger is opened. */
    void requireFree() {
        if (file != null
                && Files.exists(file, LinkOption.NOFOLLOW_LINKS)
                && !(force && Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS))) {
            throw new SetupException(file + " exists. Name another file, or add --force to replace an ordinary one.");
        }
    }

    /** Gives the file, unless it went to standard output. */
    Optional<Path> write(Content content) {
        try {
            if (file == null) {
                // System.out would hide a full disk.
                content.writeTo(new FileOutputStream(FileDescriptor.out));
                return Optional.empty();
            }
            return Optional.of(save(content, file.toAbsolutePath()));
        } catch (IOException | UncheckedIOException e) {
            throw new SetupException("Cannot write to " + requireNonNullElse(file, "standard output") + ": " + e, e);
        }
    }

    /** Under another name until it is whole, so that a file that is there can be trusted. */
    private static Path save(Content content, Path file) throws IOException {
        Path partial = file.resolveSibling("." + Secrets.token() + ".partial");
        try {
            try (FileOutputStream out = new FileOutputStream(partial.toFile())) {
                partial.toFile().deleteOnExit();
                content.writeTo(out);
                out.getFD().sync();
            }
            return Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
        } finally {
            Files.deleteIfExists(partial);
        }
    }
}
