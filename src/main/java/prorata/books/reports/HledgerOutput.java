package prorata.books.reports;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.util.HexFormat;
import java.util.Iterator;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import prorata.ledger.journal.Entry;
import prorata.ledger.journal.Origin;
import prorata.money.Asset;
import prorata.platform.value.Id;
import prorata.platform.value.Times;
import prorata.platform.value.Words;

/**
 * Writes an hledger journal. Its syntax has no escapes, so a character that would mean something there is
 * percent-encoded, as is the percent sign itself: two accounts never become one.
 */
final class HledgerOutput {
    /** A status mark, virtual posting or comment at the start; a comment; white space other than one plain space. */
    private static final Pattern IN_ACCOUNT = Pattern.compile("^[*!(\\[#]|[%;]|(?<= ) |[\\p{Z}&&[^ ]]");

    private static final Pattern IN_DESCRIPTION = Pattern.compile("[%;\\p{Cc}\\p{Zl}\\p{Zp}]");
    /** A comma and a later colon would start a tag of the caller's own. */
    private static final Pattern IN_TAG = Pattern.compile("(?s),(?=.*:)|[%\\p{Cc}\\p{Zl}\\p{Zp}]");

    private static final HexFormat PERCENT = HexFormat.of().withPrefix("%").withUpperCase();

    private final Writer out;

    HledgerOutput(OutputStream out) {
        this.out = new BufferedWriter(new OutputStreamWriter(out, UTF_8));
    }

    /** No posting asserts its balance: that would fail wherever an entry is backdated or left out. */
    void write(Stream<Asset> assets, Stream<String> accounts, Stream<Entry> entries, Id lastEntry, boolean filtered)
            throws IOException {
        out.write("; Prorata's journal as of entry " + lastEntry + ". Dates are those of occurred_at, in UTC.\n");
        out.write(filtered ? "; It is filtered: its balances are the sums of these entries alone.\n\n" : "\n");
        for (Asset asset : assets.toList()) {
            // The sample amount declares the decimal mark, so that 1.000 is never read as a thousand.
            out.write("commodity 1000." + "0".repeat(asset.scale()) + " " + commodity(asset.code()) + "\n");
        }
        out.write('\n');
        for (Iterator<String> next = accounts.iterator(); next.hasNext(); ) {
            out.write("account " + encode(IN_ACCOUNT, next.next()) + "\n");
        }
        for (Iterator<Entry> next = entries.iterator(); next.hasNext(); ) {
            write(next.next());
        }
        out.write("\n; End of the journal.\n");
        out.flush();
    }

    private void write(Entry entry) throws IOException {
        Origin origin = entry.origin();
        out.write("\n" + Times.day(origin.occurredAt()) + " (" + entry.id() + ") " + Words.of(entry.kind()));
        if (origin.reference() != null) {
            out.write(" | " + encode(IN_DESCRIPTION, origin.reference()));
        }
        out.write("\n    ; principal: " + encode(IN_TAG, origin.principal().value()));
        if (entry.subject() != null) {
            out.write(", subject: " + entry.subject());
        }
        if (origin.memo() != null) {
            out.write(", memo: " + encode(IN_TAG, origin.memo()));
        }
        String commodity = commodity(entry.asset());
        for (Entry.Posting posting : entry.postings()) {
            out.write("\n    " + encode(IN_ACCOUNT, posting.account()) + "  "
                    + posting.amount().toPlainString() + " " + commodity);
        }
        out.write('\n');
    }

    private static String commodity(String code) {
        return code.chars().allMatch(Character::isLetter) ? code : '"' + code + '"';
    }

    private static String encode(Pattern special, String text) {
        return special.matcher(text)
                .replaceAll(found -> PERCENT.formatHex(found.group().getBytes(UTF_8)));
    }
}
