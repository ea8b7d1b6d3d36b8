package prorata.platform.csv;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Objects;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVPrinter;
import org.jspecify.annotations.Nullable;
import prorata.platform.value.Words;

/** Rows of RFC 4180 CSV in UTF-8. Text that a spreadsheet would run as a formula gets an apostrophe in front. */
public final class CsvOutput {
    public static final String MEDIA_TYPE = "text/csv; charset=utf-8";

    private static final Pattern FORMULA = Pattern.compile("[\\s\\p{Z}]*[=+@\\-\uFF1D\uFF0B\uFF0D\uFF20]|[\\t\\r]");
    /** A phone number is a payout destination, and cannot be a formula. */
    private static final Pattern PLAIN_NUMBER = Pattern.compile("[+-][0-9][0-9. ]*");

    private final CSVPrinter printer;

    public CsvOutput(OutputStream out, String... header) {
        try {
            printer = new CSVPrinter(new BufferedWriter(new OutputStreamWriter(out, UTF_8)), CSVFormat.RFC4180);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        if (header.length > 0) {
            row((Object[]) header);
        }
    }

    public void row(@Nullable Object... cells) {
        try {
            printer.printRecord(Arrays.stream(cells).map(CsvOutput::cell));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public void flush() {
        try {
            printer.flush();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static String cell(@Nullable Object value) {
        if (value instanceof BigDecimal amount) {
            return amount.toPlainString();
        }
        String text = value instanceof Enum<?> constant ? Words.of(constant) : Objects.toString(value, "");
        return wouldRun(text) ? "'" + text : text;
    }

    /** Whether a spreadsheet would take it for a formula, so that a cell cannot hold it unaltered. */
    public static boolean wouldRun(String text) {
        return FORMULA.matcher(text).lookingAt() && !PLAIN_NUMBER.matcher(text).matches();
    }
}
