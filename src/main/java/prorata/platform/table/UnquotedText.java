package prorata.platform.table;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/** A text file with no quoting. Each line is a row, so it needs no parser, which would take twice as long. */
record UnquotedText(Upload upload, Encoding encoding, char delimiter) implements RowSource {
    @Override
    public void read(Predicate<TableRow> visitor) {
        long number = 1;
        try (ReadAheadLimit bytes = new ReadAheadLimit(upload.stream(encoding.markLength()));
                BufferedReader lines = new BufferedReader(new InputStreamReader(bytes, encoding.charset()))) {
            List<String> cells = new ArrayList<>();
            for (String line = lines.readLine(); line != null; line = lines.readLine()) {
                bytes.renew();
                cells.clear();
                int start = 0;
                for (int end = line.indexOf(delimiter); end >= 0; end = line.indexOf(delimiter, start)) {
                    cells.add(line.substring(start, end));
                    start = end + 1;
                }
                cells.add(line.substring(start));
                if (!visitor.test(TableRow.ofText(number++, cells))) {
                    return;
                }
            }
        } catch (IOException | UncheckedIOException e) {
            throw DelimitedText.unreadable(number);
        }
    }
}
