package prorata.console.payout;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.jspecify.annotations.Nullable;
import prorata.ledger.payout.PayoutNote;
import prorata.ledger.payout.PayoutOutcome;
import prorata.ledger.payoutrun.RunResults;
import prorata.platform.value.Id;
import prorata.platform.value.Words;
import prorata.refusal.Code;
import prorata.refusal.Refusal;

/** Reads a CSV of a bank's results. A file with any bad row is refused whole, before anything is recorded. */
final class ResultsFile {
    private static final int MAX_ROWS = 100_000;

    private ResultsFile() {}

    static List<RunResults.RunResult> read(byte[] bytes) {
        String text = new String(bytes, UTF_8).replaceFirst("^\uFEFF", "");
        try (CSVParser parser = CSVFormat.DEFAULT
                .builder()
                .setDelimiter(delimiterOf(text))
                .setTrim(true)
                .get()
                .parse(new StringReader(text))) {
            Iterator<CSVRecord> rows = parser.iterator();
            List<String> header = rows.hasNext()
                    ? rows.next().stream()
                            .map(name -> name.toLowerCase(Locale.ROOT))
                            .toList()
                    : List.of();
            if (!header.contains("payout") || !header.contains("outcome")) {
                throw invalid(
                        "The first row must name the columns payout and outcome; reference and reason are optional.");
            }
            Map<Id, RunResults.RunResult> results = new LinkedHashMap<>();
            rows.forEachRemaining(row -> add(results, header, row));
            if (results.isEmpty()) {
                throw invalid("The file has no results under its header.");
            }
            return List.copyOf(results.values());
        } catch (IOException | UncheckedIOException e) {
            throw invalid("The file is not valid CSV; check its quotes.");
        }
    }

    private static void add(Map<Id, RunResults.RunResult> results, List<String> header, CSVRecord row) {
        try {
            if (results.size() == MAX_ROWS) {
                throw invalid("A file may have " + MAX_ROWS + " results; split it.");
            }
            if (row.stream().allMatch(String::isEmpty)) {
                return;
            }
            Id payout = Id.parse(requireNonNullElse(cell(header, row, "payout"), ""));
            PayoutOutcome outcome = Words.parse(
                    PayoutOutcome.class,
                    requireNonNullElse(cell(header, row, "outcome"), "").toLowerCase(Locale.ROOT));
            PayoutNote note = new PayoutNote(
                    cell(header, row, "reference"), cell(header, row, "reason"), cell(header, row, "provider_key"));
            if (results.put(payout, RunResults.RunResult.of(payout, outcome, note)) != null) {
                throw invalid("Payout " + payout + " is listed twice; keep one row.");
            }
        } catch (Refusal refusal) {
            throw invalid("Row " + row.getRecordNumber() + ": " + refusal.detail() + " Nothing was recorded.");
        }
    }

    private static @Nullable String cell(List<String> header, CSVRecord row, String column) {
        int index = header.indexOf(column);
        return index < 0 || index >= row.size() || row.get(index).isBlank() ? null : row.get(index);
    }

    /** Spreadsheets save with commas, semicolons or tabs, by their user's region. */
    private static char delimiterOf(String text) {
        return (char) text.chars()
                .filter(c -> c == ',' || c == ';' || c == '\t')
                .findFirst()
                .orElse(',');
    }

    private static Refusal invalid(String detail) {
        return new Refusal(Code.INVALID_FILE, detail);
    }
}
