package prorata.books.salesfile;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import prorata.books.table.Header;
import prorata.books.table.Scratch;
import prorata.books.table.Table;
import prorata.books.table.Upload;

/** What a person needs in order to choose a file's columns: its headers, its preset if it has one, and its first rows. */
public record Outline(List<String> headers, @Nullable Preset preset, List<List<String>> sample) {
    private static final int SAMPLE_ROWS = 5;

    public static Outline of(Upload upload, FileOptions options) {
        try (Scratch scratch = new Scratch()) {
            Table table = Layout.open(upload, scratch, options);
            Header header = table.header();
            List<List<String>> sample = new ArrayList<>();
            table.read(row -> {
                if (row.number() > header.row().number() && !row.cells().isEmpty()) {
                    sample.add(IntStream.range(0, header.width())
                            .mapToObj(row::cell)
                            .toList());
                }
                return sample.size() < SAMPLE_ROWS;
            });
            return new Outline(header.names(), Preset.of(options, header).orElse(null), sample);
        }
    }
}
