package prorata.platform.table;

import java.util.ArrayList;
import java.util.List;
import prorata.refusal.Code;
import prorata.refusal.Refusal;

/** A workbook's table of strings. The first few megabytes stay in memory, and the rest go to disk. */
final class SharedStrings {
    private static final int BYTES_IN_MEMORY = 8 << 20;
    private static final int BYTES_A_STRING = 48;
    private static final int MAX_STRINGS = 20_000_000;

    private final Scratch scratch;
    private final List<String> first = new ArrayList<>();
    private long bytes;
    private int count;

    SharedStrings(Scratch scratch) {
        this.scratch = scratch;
        scratch.run("CREATE TEMP TABLE shared_strings (number INTEGER PRIMARY KEY, text TEXT NOT NULL)");
    }

    void add(String text) {
        if (count == MAX_STRINGS) {
            throw new Refusal(
                    Code.TOO_LARGE, "The workbook has more than " + MAX_STRINGS + " different texts. Save it as CSV.");
        }
        bytes += BYTES_A_STRING + 2L * text.length();
        if (bytes <= BYTES_IN_MEMORY) {
            first.add(text);
        } else {
            scratch.run("INSERT INTO shared_strings VALUES (?, ?)", count, text);
        }
        count++;
    }

    String get(int number) {
        return number >= 0 && number < first.size()
                ? first.get(number)
                : scratch.first("SELECT text FROM shared_strings WHERE number = ?", row -> row.getString(1), number)
                        .orElseThrow(() -> Sheet.unreadable("a cell's text is missing"));
    }
}
