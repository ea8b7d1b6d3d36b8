package prorata.intake.sheet;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import prorata.intake.salesfile.FileOptions.DecimalMark;
import prorata.ledger.deal.Charge;
import prorata.ledger.deal.ChargeRequest;
import prorata.platform.table.Header;
import prorata.platform.table.Table;
import prorata.platform.table.TableRow;
import prorata.platform.table.WrittenNumber;
import prorata.platform.value.Id;
import prorata.platform.value.Name;
import prorata.platform.value.Words;
import prorata.refusal.Code;
import prorata.refusal.Refusal;

/** Reads the rows of a sheet of charges. */
final class ChargeRows {
    static final int MAX_LINES = 500;

    private static final Heading AMOUNT = Heading.of("Amount", "Sum", "Value").orElse("Cost", "Total");
    private static final Heading KIND = Heading.of("Kind", "Type");
    private static final Heading DEAL = Heading.of("Deal", "Deal id");
    private static final Heading PAYEE = Heading.of("Payee", "Owed by", "Charged to");
    private static final Heading TO = Heading.of("To", "Repaid to", "Paid by");
    private static final Heading ITEM = Heading.of("Item", "ISRC", "UPC", "ISBN", "SKU");
    private static final Heading GROUP = Heading.of("Group", "Release", "Series");
    private static final Heading RULE = Heading.of("Rule");
    private static final Heading ASSET = Heading.of("Currency", "Asset");
    private static final Heading REASON =
            Heading.of("Reason", "Description").orElse("Memo", "Note", "Notes", "Details");

    private static final Heading BESIDE_THE_POINT = Heading.of("Date", "Invoice", "Reference", "Supplier", "Vendor");

    private final OpenSheet sheet;
    private final ChargeSheetOptions options;
    private final Map<Heading, Integer> columns = new HashMap<>();

    ChargeRows(OpenSheet sheet, ChargeSheetOptions options) {
        this.sheet = sheet;
        this.options = options;
        Header header = sheet.header();
        Stream.of(AMOUNT, KIND, DEAL, PAYEE, TO, ITEM, GROUP, RULE, ASSET, REASON)
                .forEach(heading -> columns.put(heading, heading.in(header)));
        if (!isHeader(header)) {
            throw Table.invalid(
                    "The sheet needs a column headed Amount, and one headed Payee, Item, Group, Rule or Deal. "
                            + header.describe());
        }
    }

    static boolean isHeader(Header header) {
        return !AMOUNT.allIn(header.names()).isEmpty()
                && Stream.of(PAYEE, ITEM, GROUP, RULE, DEAL)
                        .anyMatch(heading -> !heading.allIn(header.names()).isEmpty());
    }

    /** The sound ones. The others are the sheet's faults. */
    List<ChargeLine> read() {
        List<TableRow> rows = new ArrayList<>();
        sheet.forEachRow(row -> {
            if (!isTotal(row) && sheet.checkWidth(row)) {
                rows.add(row);
            }
            if (rows.size() > MAX_LINES) {
                throw new Refusal(
                        Code.TOO_LARGE, "The sheet has more than " + MAX_LINES + " charges; send it in parts.");
            }
        });
        if (rows.isEmpty() && sheet.faults().count() == 0) {
            throw Table.invalid("The sheet has no charges below its header, in row "
                    + sheet.header().row().number() + ".");
        }
        DecimalMark mark = options.decimal() == null ? markIn(rows) : options.decimal();
        List<ChargeLine> lines = new ArrayList<>();
        for (TableRow row : rows) {
            try {
                lineOf(row, mark).ifPresent(lines::add);
            } catch (Refusal refusal) {
                sheet.faults().add(row.number(), null, refusal);
            }
        }
        return lines;
    }

    private Optional<ChargeLine> lineOf(TableRow row, @Nullable DecimalMark mark) {
        long faults = sheet.faults().count();
        WrittenNumber written = row.numberAt(column(AMOUNT));
        BigDecimal amount = read(row, AMOUNT, cell -> amountOf(cell, written, mark));
        Charge.Kind kind = read(
                row,
                KIND,
                cell -> Words.parse(
                        Charge.Kind.class, cell.toLowerCase(Locale.ROOT).replaceAll("[ -]+", "_")));
        Id deal = read(row, DEAL, cell -> Id.parse(SheetText.name(cell).value().replaceFirst("^#", "")));
        Name payee = read(row, PAYEE, SheetText::name);
        Name to = read(row, TO, SheetText::name);
        Name item = read(row, ITEM, SheetText::identifier);
        String group = read(row, GROUP, SheetText::read);
        Name rule = read(row, RULE, SheetText::name);
        String asset = read(row, ASSET, cell -> cell.toUpperCase(Locale.ROOT));
        String reason = read(row, REASON, SheetText::read);
        if (sheet.faults().count() > faults) {
            return Optional.empty();
        }
        if (amount == null || written == null) {
            throw Table.invalid("It has no amount.");
        }
        boolean shared = deal == null && payee == null;
        if (shared && kind == null && lacks(PAYEE)) {
            requireNoStrangers("be shared among all who earn", "Payee");
        }
        if (payee != null && deal == null && lacks(ITEM, GROUP, RULE)) {
            requireNoStrangers("come out of all that the payee earns", "Item, Release or Rule");
        }
        kind = requireNonNullElse(kind, shared ? Charge.Kind.COST : Charge.Kind.ADVANCE);
        ChargeLine line = new ChargeLine(
                row.number(),
                deal,
                payee,
                to == null && deal == null ? options.to() : to,
                item,
                group,
                rule,
                asset == null ? options.asset() : asset,
                written.currency(),
                new ChargeRequest(amount, kind, requireNonNullElse(reason, "From a sheet")));
        requireComplete(line);
        return Optional.of(line);
    }

    /** A column that was meant to narrow a charge may have a heading that is not known, and a deal cannot be taken back. */
    private void requireNoStrangers(String outcome, String heading) {
        Header header = sheet.header();
        List<Integer> strangers = IntStream.range(0, header.width())
                .filter(column -> !columns.containsValue(column))
                .filter(column -> !header.row().cell(column).isEmpty()
                        && !BESIDE_THE_POINT.matches(header.row().cell(column)))
                .boxed()
                .toList();
        if (!strangers.isEmpty()) {
            throw Table.invalid("It would " + outcome + ", since " + Heading.quote(header, strangers)
                    + " would be ignored. Head the right column " + heading
                    + ", or add an empty one if that is what you mean.");
        }
    }

    private boolean lacks(Heading... headings) {
        return Stream.of(headings).allMatch(heading -> column(heading) == Header.NONE);
    }

    private static void requireComplete(ChargeLine line) {
        long covers = Stream.of(line.item(), line.group(), line.rule())
                .filter(Objects::nonNull)
                .count();
        if (covers + (line.deal() == null ? 0 : 1) > 1) {
            throw Table.invalid(
                    "It has more than one of Item, Group, Rule and Deal. Keep the one whose earnings repay it.");
        }
        if (line.isShared() && line.charge().kind() != Charge.Kind.COST) {
            throw Table.invalid("It has no Payee. Only a cost is shared among those who earn.");
        }
        if (line.isShared() && covers == 0) {
            throw Table.invalid("It names no Payee, Item, Group, Rule or Deal.");
        }
        if (line.deal() == null && line.to() == null) {
            throw Table.invalid("It does not say who is repaid. Add a column To, or give the option to.");
        }
        if (line.deal() == null && line.asset() == null) {
            throw Table.invalid("It has no currency. Add a column Currency, or give the option asset.");
        }
    }

    private static BigDecimal amountOf(String cell, @Nullable WrittenNumber number, @Nullable DecimalMark mark) {
        if (number != null && mark == null && number.isAmbiguous()) {
            throw Table.invalid(Refusal.quote(cell) + " could be "
                    + requireNonNull(number.withPoint()).toPlainString() + " or "
                    + requireNonNull(number.withComma()).toPlainString()
                    + ". Write it with its cents, or give the option decimal.");
        }
        BigDecimal amount = number == null ? null : mark == DecimalMark.COMMA ? number.withComma() : number.withPoint();
        if (amount == null) {
            throw Table.invalid(Refusal.quote(cell)
                    + (number == null ? " is not an amount." : " has another decimal mark than the rest."));
        }
        return amount;
    }

    /** That of most amounts which allow only one. */
    private @Nullable DecimalMark markIn(List<TableRow> rows) {
        List<WrittenNumber> telling = rows.stream()
                .map(row -> row.numberAt(column(AMOUNT)))
                .filter(number -> number != null && (number.withPoint() == null || number.withComma() == null))
                .toList();
        long commas =
                telling.stream().filter(number -> number.withPoint() == null).count();
        return telling.isEmpty() ? null : 2 * commas > telling.size() ? DecimalMark.COMMA : DecimalMark.POINT;
    }

    /** It has the word, and otherwise only an amount and its currency. */
    private boolean isTotal(TableRow row) {
        List<String> rest = IntStream.range(0, row.cells().size())
                .filter(column -> column != column(AMOUNT) && column != column(ASSET))
                .mapToObj(row::value)
                .filter(cell -> !cell.isEmpty())
                .toList();
        return rest.size() == 1 && SheetText.isTotal(rest.get(0));
    }

    private <T> @Nullable T read(TableRow row, Heading heading, Function<String, T> parser) {
        return sheet.read(row, column(heading), parser);
    }

    private int column(Heading heading) {
        return requireNonNull(columns.get(heading));
    }
}
