package prorata.platform.table;

import java.io.IOException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import prorata.platform.table.HeaderSearch.Candidate;
import prorata.refusal.Code;
import prorata.refusal.Refusal;

/** A file whose format, encoding, delimiter and header row have been found. */
public final class Table {
    private final RowSource rows;
    private final Header header;
    private final boolean text;
    private final @Nullable EncodingGuess encodingGuess;

    private Table(RowSource rows, Header header, boolean text, @Nullable EncodingGuess encodingGuess) {
        this.rows = rows;
        this.header = header;
        this.text = text;
        this.encodingGuess = encodingGuess;
    }

    /** @param scratch must stay open while the table is read */
    public static Table open(
            Upload upload, Scratch scratch, @Nullable Charset encoding, @Nullable String sheet, HeaderSearch search) {
        try {
            UnpackedFile file = UnpackedFile.of(upload, scratch, sheet);
            return file.format() == FileFormat.TEXT
                    ? ofText(file.content(), Encoding.of(file.content(), encoding), search)
                    : ofWorkbook(Sheet.choose(file.sheets(scratch), file.sheet()), search);
        } catch (IOException e) {
            throw Scratch.unavailable(e);
        }
    }

    public static Refusal invalid(String detail) {
        return new Refusal(Code.INVALID_FILE, detail);
    }

    /** Only a fault of the file is a reason to read it another way, so a fault of the machine is thrown on. */
    static Refusal ofTheFile(Refusal refusal) {
        if (refusal.code() == Code.UNAVAILABLE) {
            throw refusal;
        }
        return refusal;
    }

    public static Refusal multipart() {
        return Refusal.malformed(
                "This is a multipart form. Send the file itself as the body, such as with curl --data-binary @sales.csv.");
    }

    public Header header() {
        return header;
    }

    /** Text does not say which of its cells a spreadsheet had made numbers of. */
    public boolean isText() {
        return text;
    }

    /** Null if the encoding is not in doubt. */
    public @Nullable EncodingGuess encodingGuess() {
        return encodingGuess;
    }

    /** Gives the rows from the first, titles and header included, for as long as the visitor returns true. */
    public void read(Predicate<TableRow> visitor) {
        rows.read(visitor);
    }

    public void readAll(Consumer<TableRow> visitor) {
        read(row -> {
            visitor.accept(row);
            return true;
        });
    }

    private static Table ofText(Upload upload, Encoding encoding, HeaderSearch search) throws IOException {
        List<Candidate> candidates = new ArrayList<>();
        Refusal unreadable = null;
        for (DelimitedText text : DelimitedText.readings(upload, encoding)) {
            try {
                search.bestIn(text).ifPresent(candidates::add);
            } catch (Refusal refusal) {
                // A wrong delimiter can make nonsense of a sound file.
                unreadable = ofTheFile(refusal);
            }
        }
        if (candidates.isEmpty() && unreadable != null) {
            throw unreadable;
        }
        Candidate best = best(candidates);
        RowSource rows =
                ((DelimitedText) best.rows()).withQuotingFor(best.header().width());
        return new Table(rows, best.header(), true, encoding.guess());
    }

    private static Table ofWorkbook(Map<String, RowSource> sheets, HeaderSearch search) {
        Map<String, Candidate> candidates = new LinkedHashMap<>();
        sheets.forEach((name, rows) -> search.bestIn(rows).ifPresent(found -> candidates.put(name, found)));
        if (candidates.isEmpty()) {
            throw invalid("The workbook is empty: it has nothing in the first " + HeaderSearch.MAX_ROW + " rows of "
                    + sheets.keySet().stream().map(Refusal::quote).collect(Collectors.joining(", "))
                    + ". Save it again with its table, or name a hidden sheet with the option sheet.");
        }
        List<String> fitting = candidates.entrySet().stream()
                .filter(sheet -> sheet.getValue().wanted())
                .map(sheet -> Refusal.quote(sheet.getKey()))
                .toList();
        if (fitting.size() > 1) {
            throw invalid("The sheets " + String.join(", ", fitting)
                    + " all have these columns; name one with the option sheet.");
        }
        Candidate best = best(candidates.values());
        return new Table(best.rows(), best.header(), false, null);
    }

    private static Candidate best(Collection<Candidate> candidates) {
        return candidates.stream()
                .min(Candidate.BEST_FIRST)
                .orElseThrow(() -> invalid("The file is empty, or has no header in its first " + HeaderSearch.MAX_ROW
                        + " rows. Send it as the request's body, such as with curl --data-binary @sales.csv."));
    }
}
