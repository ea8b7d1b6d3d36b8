package prorata.platform.table;

import java.io.IOException;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.BitSet;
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
    private static final BitSet NO_CELLS = new BitSet();

    /** An address on several lines has a space or a line break after each comma. */
    private static final Pattern UNLIKE_PROSE = Pattern.compile("\\t|[,;|]\\S");

    enum Quoting {
        /** For finding the header, which a fault further down must not hide. */
        FORGIVING,
        STRICT,
        /** Tab-separated reports often have none, so that a quote is just a character. */
        NONE
    }

    /** The tab is first so that it wins for a single column, whose cells may hold commas. */
    static List<DelimitedText> readings(Upload upload, Encoding encoding) {
        return Stream.of('\t', ',', ';', '|')
                .map(delimiter -> new DelimitedText(upload, encoding, delimiter, Quoting.FORGIVING))
                .toList();
    }

    /** A stray quote would swallow the rows up to the next one, so every row is watched for that. */
    RowSource withQuotingFor(int width) {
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
            DelimitedText bare = new DelimitedText(upload, encoding, delimiter, Quoting.NONE);
            // Where cells are also quoted properly, the file is damaged rather than unquoted.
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
                .setQuote(quoting == Quoting.NONE ? null : Character.valueOf('"'))
                .setIgnoreSurroundingSpaces(true)
                .setTrailingData(quoting == Quoting.FORGIVING)
                .setLenientEof(quoting == Quoting.FORGIVING)
                .get();
        long number = 1;
        try (ReadAheadLimit bytes = new ReadAheadLimit(upload.stream(encoding.markLength()));
                CSVParser parser = format.parse(new InputStreamReader(bytes, encoding.charset()))) {
            for (CSVRecord record : parser) {
                bytes.renew();
                if (!visitor.test(TableRow.of(number++, Arrays.asList(record.values()), NO_CELLS))) {
                    return;
                }
            }
        } catch (IOException | UncheckedIOException e) {
            throw Table.invalid("Row " + number
                    + " cannot be read: it has a quote that is not closed, text after a closing quote, or more than "
                    + TableRow.MAX_LENGTH + " characters. Mend it, or export the file again.");
        }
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
