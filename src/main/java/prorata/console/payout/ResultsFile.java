package prorata.console.payout;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.web.multipart.MultipartFile;
import prorata.ledger.payout.PayoutNote;
import prorata.ledger.payout.PayoutOutcome;
import prorata.ledger.payoutrun.RunResults;
import prorata.platform.table.Header;
import prorata.platform.table.HeaderSearch;
import prorata.platform.table.Scratch;
import prorata.platform.table.Table;
import prorata.platform.table.TableRow;
import prorata.platform.table.Upload;
import prorata.platform.value.Id;
import prorata.platform.value.Words;
import prorata.refusal.Refusal;

/** Reads a table of a bank's results. A file with any bad row is refused whole, before anything is recorded. */
final class ResultsFile {
    private static final int MAX_ROWS = 100_000;
    /** A long id as a spreadsheet rounds it, 3.06123E+12, or as that reads once it is formatted as a number. */
    private static final Pattern ROUNDED = Pattern.compile("[0-9][.,]?[0-9]*[Ee]\\+?[0-9]+|[0-9]{7,}00000");

    private final Header header;
    private final int payout;
    private final int providerKey;
    private final int outcome;
    private final int reference;
    private final int reason;
    private final Set<String> seen = new HashSet<>();
    private final List<RunResults.RunResult> results = new ArrayList<>();

    private ResultsFile(Header header) {
        this.header = header;
        this.payout = column(header, "payout");
        this.providerKey = column(header, "provider_key");
        this.outcome = column(header, "outcome");
        this.reference = column(header, "reference");
        this.reason = column(header, "reason");
    }

    static List<RunResults.RunResult> read(MultipartFile file) {
        if (file.isEmpty()) {
            throw lacksColumns();
        }
        try (InputStream content = file.getInputStream();
                Upload upload = Upload.receive(content);
                Scratch scratch = new Scratch()) {
            Table table = Table.open(upload, scratch, null, null, HeaderSearch.forRow(ResultsFile::fits));
            if (!fits(table.header())) {
                throw lacksColumns();
            }
            ResultsFile read = new ResultsFile(table.header());
            table.readAll(read::add);
            if (read.results.isEmpty()) {
                throw Table.invalid("The file has no results under its header.");
            }
            return read.results;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private void add(TableRow row) {
        if (row.number() <= header.row().number() || row.cells().isEmpty() || header.isRepeatedBy(row)) {
            return;
        }
        try {
            if (results.size() == MAX_ROWS) {
                throw Table.invalid("A file may have " + MAX_ROWS + " results; split it.");
            }
            if (row.cells().size() > header.width()) {
                throw Table.invalid("It has more cells than the header; put quotes around any text with a comma.");
            }
            results.add(resultOf(row));
        } catch (Refusal refusal) {
            throw Table.invalid("Row " + row.number() + ": " + refusal.detail() + " Nothing was recorded.");
        }
    }

    /** A provider key decides alone, since a spreadsheet may have rounded the id beside it. */
    private RunResults.RunResult resultOf(TableRow row) {
        String key = cell(row, providerKey);
        Id id = key == null ? idIn(row.value(payout)) : null;
        String name = key == null ? "Payout " + id : "The provider key " + Refusal.quote(key);
        if (!seen.add(name)) {
            throw Table.invalid(name + " is listed twice; keep one row.");
        }
        return RunResults.RunResult.of(
                id,
                Words.parse(PayoutOutcome.class, row.value(outcome).toLowerCase(Locale.ROOT)),
                new PayoutNote(cell(row, reference), cell(row, reason), key));
    }

    private static Id idIn(String cell) {
        if (ROUNDED.matcher(cell).matches()) {
            throw Table.invalid("The payout " + Refusal.quote(cell)
                    + " looks like an id that a spreadsheet has rounded, so it could be any of several."
                    + " Download the bank's file again, and keep its provider_key column, which finds each payout.");
        }
        if (!cell.matches("[0-9]{1,18}")) {
            throw Table.invalid(
                    "It has no provider_key, and " + Refusal.quote(cell) + " is not the number of a payout.");
        }
        return Id.parse(cell);
    }

    private static @Nullable String cell(TableRow row, int column) {
        return row.value(column).isEmpty() ? null : row.value(column);
    }

    private static boolean fits(Header header) {
        return spelling(header, "outcome").isPresent()
                && (spelling(header, "payout").isPresent()
                        || spelling(header, "provider_key").isPresent());
    }

    private static int column(Header header, String name) {
        return spelling(header, name)
                .map(spelt -> header.require("The form", spelt))
                .orElse(Header.NONE);
    }

    private static Optional<String> spelling(Header header, String name) {
        return Stream.of(name, name.replace('_', ' ')).filter(header::has).findFirst();
    }

    private static Refusal lacksColumns() {
        return Table.invalid(
                "The file must name the columns outcome, and provider_key or payout; reference and reason are optional.");
    }
}
