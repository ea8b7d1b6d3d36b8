package prorata.platform.table;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.jspecify.annotations.Nullable;
import prorata.refusal.Refusal;

/**
 * The one file of a zip that is to be read.
 *
 * @param sheet the sheet within that file, if one is named
 */
record ZippedTable(ZipArchiveEntry entry, @Nullable String sheet) {
    private static final int NAMES_IN_A_MESSAGE = 20;

    /** What macOS, Windows and an open spreadsheet leave in a folder. */
    private static final Pattern CLUTTER =
            Pattern.compile("(?i)(?:^|/)(?:__MACOSX/|(?:\\.[^/]*|~\\$[^/]*|Thumbs\\.db|desktop\\.ini)$)");

    /** @param option a file's name, a sheet's, or both as in march.xlsx/Sales */
    static ZippedTable choose(ZipArchive zip, @Nullable String option) throws IOException {
        List<ZipArchiveEntry> tables = tablesIn(zip);
        if (tables.isEmpty()) {
            throw Table.invalid("The zip archive holds no table. Export one as CSV or .xlsx.");
        }
        if (option != null) {
            Optional<ZippedTable> named = named(tables, option, ZipArchiveEntry::getName)
                    .or(() -> named(tables, option, ZippedTable::nameWithoutFolder));
            if (named.isPresent()) {
                return named.get();
            }
        }
        if (tables.size() > 1) {
            throw Table.invalid("The zip archive holds " + tables.size() + " files that may be tables: "
                    + tables.stream()
                            .limit(NAMES_IN_A_MESSAGE)
                            .map(table -> Refusal.quote(table.getName()))
                            .collect(Collectors.joining(", "))
                    + (tables.size() > NAMES_IN_A_MESSAGE ? " and more" : "")
                    + ". Name one with the option sheet, or unpack it and send each.");
        }
        return new ZippedTable(tables.get(0), option);
    }

    /** Reads every file to its end, so that damage to any of them is found. */
    private static List<ZipArchiveEntry> tablesIn(ZipArchive zip) throws IOException {
        List<ZipArchiveEntry> tables = new ArrayList<>();
        byte[] buffer = new byte[FileFormat.SNIFFED_BYTES];
        long unpacked = 0;
        for (ZipArchiveEntry entry : zip.entries()) {
            try (InputStream content = zip.open(entry)) {
                String start = FileFormat.startOf(content);
                for (int length = start.length(); length >= 0; length = content.read(buffer)) {
                    unpacked += length;
                    zip.limit().require(unpacked);
                }
                if (FileFormat.mayHoldTable(start)
                        && !CLUTTER.matcher(entry.getName()).find()) {
                    tables.add(entry);
                }
            }
        }
        return tables;
    }

    /** Empty unless exactly one has that name. */
    private static Optional<ZippedTable> named(
            List<ZipArchiveEntry> tables, String option, Function<ZipArchiveEntry, String> naming) {
        String wanted = TableRow.clean(option);
        List<ZippedTable> found = new ArrayList<>();
        for (ZipArchiveEntry table : tables) {
            String name = TableRow.clean(naming.apply(table));
            if (wanted.equalsIgnoreCase(name)) {
                found.add(new ZippedTable(table, null));
            } else if (wanted.regionMatches(true, 0, name + "/", 0, name.length() + 1)) {
                found.add(new ZippedTable(table, wanted.substring(name.length() + 1)));
            }
        }
        return found.size() == 1 ? Optional.of(found.get(0)) : Optional.empty();
    }

    private static String nameWithoutFolder(ZipArchiveEntry entry) {
        return entry.getName().substring(entry.getName().lastIndexOf('/') + 1);
    }
}
