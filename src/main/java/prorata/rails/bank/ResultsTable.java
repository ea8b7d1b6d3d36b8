package prorata.rails.bank;

import java.math.BigDecimal;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import prorata.ledger.payout.PayoutNote;
import prorata.platform.bank.BankDetails;
import prorata.platform.table.Header;
import prorata.platform.table.HeaderSearch;
import prorata.platform.table.Scratch;
import prorata.platform.table.Table;
import prorata.platform.table.TableRow;
import prorata.platform.table.Upload;
import prorata.platform.table.WrittenNumber;
import prorata.platform.value.Id;
import prorata.rails.format.Notice;
import prorata.refusal.Refusal;

/** Reads a table of a bank's results. Any bad row refuses it. */
public final class ResultsTable {
    private static final int MAX_ROWS = 100_000;
    private static final int LONGEST_SHOWN = 100;
    /** A long id as a spreadsheet rounds it, 3.06123E+12, or as that reads once it is formatted as a number. */
    private static final Pattern ROUNDED = Pattern.compile("[0-9][.,]?[0-9]*[Ee]\\+?[0-9]+|[0-9]{7,}00000");

    private final Header header;
    private final int payout;
    private final int providerKey;
    private final int outcome;
    private final int reference;
    private final int reason;
    private final int amount;
    private final Set<String> seen = new HashSet<>();
    private final Consumer<Notice> notices;

    private ResultsTable(Header header, Consumer<Notice> notices) {
        this.header = header;
        this.payout = column(header, "payout");
        this.providerKey = column(header, "provider_key");
        this.outcome = column(header, "outcome");
        this.reference = column(header, "reference");
        this.reason = column(header, "reason");
        this.amount = header.names().stream().filter("amount"::equalsIgnoreCase).count() == 1
                ? column(header, "amount")
                : Header.NONE;
        this.notices = notices;
    }

    public static void read(Upload upload, Consumer<Notice> notices) {
        if (upload.size() == 0) {
            throw lacksColumns();
        }
        try (Scratch scratch = new Scratch()) {
            Table table = Table.open(upload, scratch, null, null, HeaderSearch.forRow(ResultsTable::fits));
            if (!fits(table.header())) {
                throw lacksColumns();
            }
            ResultsTable read = new ResultsTable(table.header(), notices);
            table.readAll(read::add);
            if (read.seen.isEmpty()) {
                throw Table.invalid("The file has no results under its header.");
            }
        }
    }

    private void add(TableRow row) {
        if (row.number() <= header.row().number() || row.cells().isEmpty() || header.isRepeatedBy(row)) {
            return;
        }
        Notice notice;
        try {
            if (seen.size() == MAX_ROWS) {
                throw Table.invalid("A file may have " + MAX_ROWS + " results; split it.");
            }
            if (row.cells().size() > header.width()) {
                throw Table.invalid("It has more cells than the header; put quotes around any text with a comma.");
            }
            notice = noticeOf(row);
        } catch (Refusal refusal) {
            throw Table.invalid("Row " + row.number() + ": " + refusal.detail() + " Nothing was recorded.");
        }
        notices.accept(notice);
    }

    /** A provider key decides alone, since a spreadsheet may have rounded the id beside it. */
    private Notice noticeOf(TableRow row) {
        String key = cell(row, providerKey);
        Id id = key == null ? idIn(row.value(payout)) : null;
        PayoutNote note = new PayoutNote(cell(row, reference), cell(row, reason), key);
        if (!seen.add(key == null ? "#" + id : key.toLowerCase(Locale.ROOT))) {
            throw Table.invalid("Its payout is listed twice; keep one row.");
        }

        Notice.Kind kind = switch (row.value(outcome).toLowerCase(Locale.ROOT)) {
            case "completed" -> Notice.Kind.COMPLETED;
            case "failed" -> Notice.Kind.FAILED;
            default ->
                throw Table.invalid("The outcome must be completed or failed, not " + shown(row.value(outcome)) + ".");
        };
        String masked = note.reason() == null ? null : BankDetails.maskNumbersIn(note.reason());
        return new Notice("Row " + row.number(), kind, key, id, amountsIn(row), null, note.reference(), masked);
    }

    /** A bank may show what it sent as negative. */
    private List<BigDecimal> amountsIn(TableRow row) {
        WrittenNumber number = row.numberAt(amount);
        return number == null
                ? List.of()
                : Stream.of(number.withPoint(), number.withComma())
                        .filter(Objects::nonNull)
                        .map(BigDecimal::abs)
                        .toList();
    }

    /** A column that has slipped may put an account number in any cell. */
    private static String shown(String cell) {
        return Refusal.quote(BankDetails.maskNumbersIn(cell.substring(0, Math.min(cell.length(), LONGEST_SHOWN))));
    }

    private static Id idIn(String cell) {
        if (ROUNDED.matcher(cell).matches()) {
            throw Table.invalid("The payout " + shown(cell)
                    + " looks like an id that a spreadsheet has rounded, so it could be any of several."
                    + " Download the bank's file again, and keep its provider_key column, which finds each payout.");
        }
        if (!cell.matches("[0-9]{1,18}")) {
            throw Table.invalid("It has no provider_key, and " + shown(cell) + " is not the number of a payout.");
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
                "The file is neither a pain.002 status report nor a NACHA returns file. A table must name the columns outcome, and provider_key or payout; reference and reason are optional.");
    }
}
