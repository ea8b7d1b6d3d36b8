package prorata.rails.ach;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import prorata.platform.table.Table;
import prorata.platform.table.Upload;
import prorata.rails.format.Notice;
import prorata.refusal.Refusal;

/** Reads a NACHA file of returns and notices of change, or several end to end, and checks the order and totals of its records. */
public final class ReturnsFile {
    private static final Pattern START = Pattern.compile("\\s*+1[0-9]{2}[ -~]{31}094");
    private static final String FILLER = "9".repeat(NachaFormat.RECORD_LENGTH);
    /** For each type of record, those that may come after it. */
    private static final Map<Character, String> FOLLOWERS =
            Map.of('1', "59", '5', "68", '6', "678", '7', "678", '8', "59", '9', "1");

    private final Consumer<Notice> notices;
    private ControlTotals file = new ControlTotals();
    private ControlTotals batch = new ControlTotals();
    private long number;
    private char last = '9';
    /** The entry whose notice is yet to come. */
    private @Nullable String entry;

    private long payments;
    private long told;

    private ReturnsFile(Consumer<Notice> notices) {
        this.notices = notices;
    }

    /** @param start the file's first bytes */
    public static boolean begins(String start) {
        return START.matcher(start).lookingAt();
    }

    public static void read(Upload upload, Consumer<Notice> notices) {
        ReturnsFile returns = new ReturnsFile(notices);
        try (Reader text = new BufferedReader(new InputStreamReader(upload.stream(0), UTF_8))) {
            for (String record = next(text); record != null; record = next(text)) {
                returns.take(record);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }

        if (returns.last != '9') {
            throw returns.damaged("is the last, but is not the file's control record");
        }
        if (returns.payments > 0 && returns.told == 0) {
            throw Table.invalid(
                    "This is a file of payments, with no return in it. Upload the returns file that the bank gave.");
        }
    }

    /** Records come with or without line breaks, and an editor may have trimmed them. */
    private static @Nullable String next(Reader text) throws IOException {
        StringBuilder record = new StringBuilder();
        while (record.length() < NachaFormat.RECORD_LENGTH) {
            int c = text.read();
            if (c < 0 || (!record.isEmpty() && (c == '\r' || c == '\n'))) {
                break;
            }
            if (!record.isEmpty() || (c > ' ' && c != '\uFEFF')) {
                record.append((char) c);
            }
        }
        return record.isEmpty() ? null : record + " ".repeat(NachaFormat.RECORD_LENGTH - record.length());
    }

    private void take(String record) {
        number++;
        if (last == '9' && record.equals(FILLER)) {
            return;
        }
        char type = record.charAt(0);
        if (FOLLOWERS.getOrDefault(last, "").indexOf(type) < 0) {
            throw damaged("is out of order, or of no known type");
        }
        last = type;
        if (type != '7' && entry != null) {
            payments++;
            entry = null;
            notices.accept(Notice.ofNoPayment("Record " + (number - 1), Notice.Kind.NO_RESULT, "It is no return."));
        }

        switch (type) {
            case '1' -> file = new ControlTotals();
            case '5' -> batch = new ControlTotals();
            case '6' -> takeEntry(record);
            case '7' -> takeAddenda(record);
            case '8' -> requireTotals(record.startsWith(batch.fields(6), 4));
            default -> requireTotals(record.startsWith(file.fields(8), 13));
        }
    }

    private void takeEntry(String record) {
        if (!(record.substring(1, 11) + record.substring(29, 39)).matches("[0-9]+")) {
            throw damaged("has something else where its code, routing number or amount should be");
        }
        for (ControlTotals totals : List.of(batch, file)) {
            totals.addEntry(Long.parseLong(record, 3, 11, 10), Long.parseLong(record, 29, 39, 10), isCredit(record));
        }
        entry = record;
    }

    private void takeAddenda(String record) {
        batch.addAddenda();
        file.addAddenda();
        if (entry != null && Addenda.isNotice(record)) {
            told++;
            notices.accept(Addenda.notice("Record " + number, entry, isCredit(entry), record));
            entry = null;
        }
    }

    private static boolean isCredit(String entry) {
        return entry.charAt(2) < '5';
    }

    private void requireTotals(boolean agree) {
        if (!agree) {
            throw damaged("has control totals that the records before it do not add up to");
        }
    }

    private Refusal damaged(String fault) {
        return Table.invalid("The NACHA file is cut short or damaged: record " + number + " " + fault
                + ". Nothing was recorded; download it from the bank again.");
    }
}
