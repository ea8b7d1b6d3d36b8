package prorata.books.reports;

import java.io.IOException;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.util.List;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVRecord;

/** Reads CSV that has a header. */
final class Csv {
    private Csv() {}

    static List<CSVRecord> rows(String text) {
        try {
            return CSVFormat.RFC4180
                    .builder()
                    .setHeader()
                    .get()
                    .parse(new StringReader(text))
                    .getRecords();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static List<String> column(String text, String name) {
        return rows(text).stream().map(row -> row.get(name)).toList();
    }
}
