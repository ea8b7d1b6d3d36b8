package prorata.platform.table;

import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import prorata.refusal.Refusal;

/** A text file, read with one delimiter. */
record DelimitedText(Upload upload, Encoding encoding, char delimiter, Quoting quoting) implements RowSource {
    private static final int BUFFER_CHARS = 8192;

    /** An address on several lines has a space or a line break after each comma. */
    private static final Pattern UNLIKE_PROSE = Pattern.compile("\\t|[,;|]\\S");

    enum Quoting {
        /** For finding the header, which a fault further down must not hide. */
        FORGIVING,
        STRICT
    }

    /** The tab is first so that it wins for a single column, whose cells may hold commas. */
    static List<DelimitedText> readings(Upload upload, Encoding encoding) {
        return Stream.of('\t', ',', ';', '|')
                .map(delimiter -> new DelimitedText(upload, encoding, delimiter, Quoting.FORGIVING))
                .toList();
    }

    /** A stray quote would swallow the rows up to the next one, so every row is watched for that. */
    RowSource withQuotingFor(int width) throws IOException {
        RowSource bare = new UnquotedText(upload, encoding, delimiter);
        if (!hasQuotes()) {
            return bare;
        }
        DelimitedText strict = new DelimitedText(upload, encoding, delimiter, Quoting.STRICT);
        RowSource watched = visitor -> strict.read(row -> {
            requireNoSwallowedRows(row, width);
            return visitor.test(row);
        });
        if (delimiter != '\t') {
            return watched;
        }
        try {
            watched.read(row -> true);
            return watched;
        } catch (Refusal refusal) {
            Refusal badQuoting = Table.ofTheFile(refusal);
            // Tab-separated reports often have no quoting, so that a quote is just a character.
            // But where cells are also quoted properly, the file is damaged rather than unquoted.
            bare.read(row -> {
                if (row.filled() > 0
                        && row.cells().stream().allMatch(cell -> cell.isEmpty() || cell.startsWith("\""))) {
                    throw badQuoting;
                }
                return true;
            });
            return bare;
        }
    }

    @Override
    public void read(Predicate<TableRow> visitor) {
        CSVFormat format = CSVFormat.RFC4180
                .builder()
                .setDelimiter(delimiter)
                .setIgnoreSurroundingSpaces(true)
                .setTrailingData(quoting == Quoting.FORGIVING)
                .setLenientEof(quoting == Quoting.FORGIVING)
                .get();
        long number = 1;
        try (ReadAheadLimit bytes = new ReadAheadLimit(upload.stream(encoding.markLength()));
                CSVParser parser = format.parse(new InputStreamReader(bytes, encoding.charset()))) {
            for (CSVRecord record : parser) {
                bytes.renew();
                if (!visitor.test(TableRow.ofText(number++, Arrays.asList(record.values())))) {
                    return;
                }
            }
        } catch (IOException | UncheckedIOException e) {
            throw unreadable(number);
        }
    }

    static Refusal unreadable(long row) {
        return Table.invalid("Row " + row
                + " cannot be read: it has a quote that is not closed, text after a closing quote, or more than "
                + TableRow.MAX_LENGTH + " characters. Mend it, or export the file again.");
    }

    private boolean hasQuotes() throws IOException {
        char[] buffer = new char[BUFFER_CHARS];
        try (Reader text = new InputStreamReader(upload.stream(encoding.markLength()), encoding.charset())) {
            for (int length = text.read(buffer); length >= 0; length = text.read(buffer)) {
                if (String.valueOf(buffer, 0, length).indexOf('"') >= 0) {
                    return true;
                }
            }
        }
        return false;
    }

    private void requireNoSwallowedRows(TableRow row, int width) {
        for (String cell : row.cells()) {
            if (width > 1 && (cell.indexOf('\n') >= 0 || cell.indexOf('\r') >= 0)) {
                long breaks = cell.lines().count() - 1;
                long delimiters = cell.chars().filter(c -> c == delimiter).count();
                if (delimiters == breaks * (width - 1)
                        && UNLIKE_PROSE.matcher(cell).find()) {
                    throw Table.invalid("Row " + row.number() + " has a quoted cell that seems to hold whole rows: "
                            + Refusal.quote(cell) + ". Remove the stray quote.");
                }
            }
        }
    }
}
