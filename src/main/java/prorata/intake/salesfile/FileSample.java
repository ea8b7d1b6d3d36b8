package prorata.intake.salesfile;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import prorata.platform.table.Header;
import prorata.platform.table.Scratch;
import prorata.platform.table.Table;
import prorata.platform.table.Upload;

/** What a person needs in order to choose a file's columns: its headers, its preset if it has one, and its first rows. */
public record FileSample(List<String> headers, @Nullable Preset preset, List<List<String>> rows) {
    private static final int SAMPLE_ROWS = 5;

    public static FileSample of(Upload upload, FileOptions options) {
        try (Scratch scratch = new Scratch()) {
            Table table = Layout.openTable(upload, scratch, options);
            Header header = table.header();
            List<List<String>> rows = new ArrayList<>();
            table.read(row -> {
                if (row.number() > header.row().number() && !row.cells().isEmpty()) {
                    rows.add(IntStream.range(0, header.width())
                            .mapToObj(row::cell)
                            .toList());
                }
                return rows.size() < SAMPLE_ROWS;
            });
            return new FileSample(header.names(), Preset.of(options, header).orElse(null), rows);
        }
    }
}
