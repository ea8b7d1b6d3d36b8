package prorata.operations.backup;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import prorata.platform.value.Id;

/** The snapshots on disk. Files with other names are the operator's, and are neither listed nor removed. */
record SnapshotFolder(Path path) {
    static final DateTimeFormatter STAMP =
            DateTimeFormatter.ofPattern("uuuuMMdd'T'HHmmss.SSS'Z'", Locale.ROOT).withZone(ZoneOffset.UTC);
    private static final Pattern NAME = Pattern.compile("state-([0-9]{8}T[0-9]{6}\\.[0-9]{3}Z)\\.db");

    /** Oldest first. */
    List<Backup> list() {
        if (!Files.isDirectory(path)) {
            return List.of();
        }
        List<Backup> found = new ArrayList<>();
        try (DirectoryStream<Path> files = Files.newDirectoryStream(path)) {
            for (Path file : files) {
                describe(file).ifPresent(found::add);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        found.sort(Comparator.comparing(Backup::takenAt));
        return found;
    }

    /** The first unused name from a time on. */
    Path freeName(Instant time) {
        Path name = path.resolve("state-" + STAMP.format(time) + ".db");
        return Files.exists(name) ? freeName(time.plusMillis(1)) : name;
    }

    void remove(Backup backup) throws IOException {
        Files.deleteIfExists(path.resolve(backup.file()));
    }

    static Optional<Backup> describe(Path file) throws IOException {
        Matcher name = NAME.matcher(file.getFileName().toString());
        if (!name.matches()) {
            return Optional.empty();
        }
        try {
            Instant time = STAMP.parse(name.group(1), Instant::from);
            return Optional.of(new Backup(new Id(time.toEpochMilli()), name.group(), time, Files.size(file), null));
        } catch (DateTimeParseException | NoSuchFileException e) {
            // Not a time after all, or thinned away since the folder was read.
            return Optional.empty();
        }
    }
}
