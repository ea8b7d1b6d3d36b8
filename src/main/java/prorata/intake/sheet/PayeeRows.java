package prorata.intake.sheet;

import static java.util.Objects.requireNonNull;

import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import prorata.intake.sheet.SheetWarning.SheetWarningCode;
import prorata.ledger.payee.PayToRequest;
import prorata.ledger.payee.PayeeChanges;
import prorata.ledger.payee.Rail;
import prorata.platform.bank.BankDetails;
import prorata.platform.table.Header;
import prorata.platform.table.Table;
import prorata.platform.table.TableRow;
import prorata.platform.value.EmailAddresses;
import prorata.platform.value.Name;
import prorata.platform.value.Words;
import prorata.refusal.Code;
import prorata.refusal.Refusal;

/** Reads the rows of a sheet of payees' details. */
final class PayeeRows {
    private static final int MAX_CHARACTERS = 5_000_000;

    private static final Heading PAYEE = Heading.of("Payee", "Payee id")
            .orElse("Artist", "Author", "Seller", "Contributor")
            .orElse("Id")
            .orElse("Name");
    private static final Heading NAME =
            Heading.of("Name", "Legal name", "Full name", "Payee name").orElse("Account holder", "Account name");
    private static final Heading EMAIL = Heading.of("Email", "Email address").orElse("Mail", "Contact email");
    private static final Heading HOUSE = Heading.of("House");
    private static final Heading DESTINATION = Heading.of("Destination");
    private static final Heading RAIL = Heading.of("Rail", "Pay by", "Payment method");
    private static final Heading IBAN = Heading.of("IBAN", "IBAN number");
    private static final Heading BIC = Heading.of("BIC", "SWIFT", "BIC/SWIFT", "SWIFT/BIC", "SWIFT code", "BIC code");
    private static final Heading ROUTING = Heading.of("Routing", "Routing number", "Routing no", "ABA", "ABA number");
    private static final Heading ACCOUNT =
            Heading.of("Account", "Account number", "Account no", "Acct", "Acct no", "Bank account");
    private static final Heading TYPE = Heading.of("Account type").orElse("Type");
    private static final Heading PAYPAL = Heading.of("PayPal", "PayPal email", "PayPal address", "PayPal account");
    private static final Heading STRIPE = Heading.of("Stripe account", "Stripe", "Stripe id", "Stripe account id");
    private static final Heading NOTES = Heading.of("Notes", "Note", "Comment", "Comments", "Remark", "Remarks");

    private static final List<Heading> NOT_A_BANKS =
            List.of(PAYEE, NAME, EMAIL, HOUSE, DESTINATION, RAIL, PAYPAL, STRIPE);
    private static final List<Heading> ALL = Stream.concat(
                    NOT_A_BANKS.stream(), Stream.of(IBAN, BIC, ROUTING, ACCOUNT, TYPE))
            .toList();
    private static final Pattern FAILED_FORMULA = Pattern.compile("#(?:N/A|[A-Z/0]+[!?]|#+)|Err:[0-9]+");

    private final OpenSheet sheet;
    private final SheetWarnings warnings;
    private final AccountCells accounts;
    private final Map<Heading, Integer> columns = new HashMap<>();
    private final List<Integer> bankColumns;
    private final Set<Integer> readAsFields = new TreeSet<>();
    private final Map<Name, PayeeLine> lines = new LinkedHashMap<>();
    private long characters;

    PayeeRows(OpenSheet sheet, SheetWarnings warnings) {
        this.sheet = sheet;
        this.warnings = warnings;
        this.accounts = new AccountCells(sheet);
        Header header = sheet.header();
        if (!isHeader(header)) {
            throw Table.invalid(
                    "The sheet needs a column headed Payee, and one such as Name, Email, IBAN, Account or PayPal. "
                            + header.describe());
        }
        ALL.forEach(heading -> columns.put(heading, heading.in(header)));
        if (column(NAME) == column(PAYEE)) {
            // It says who they are, and must not replace the name that a bank knows them by.
            columns.put(NAME, Header.NONE);
        }
        this.bankColumns = IntStream.range(0, header.width())
                .filter(column -> NOT_A_BANKS.stream().noneMatch(heading -> column(heading) == column))
                .filter(column -> !header.row().cell(column).isEmpty()
                        && !NOTES.matches(header.row().cell(column)))
                .boxed()
                .toList();
    }

    static boolean isHeader(Header header) {
        List<Integer> payee = PAYEE.allIn(header.names());
        return !payee.isEmpty() && ALL.stream().anyMatch(heading -> !payee.containsAll(heading.allIn(header.names())));
    }

    /** The sound ones, by payee and in order. The others are the sheet's faults. */
    Map<Name, PayeeLine> read() {
        sheet.forEachRow(row -> {
            if (sheet.checkWidth(row)) {
                try {
                    lineOf(row).ifPresent(this::add);
                } catch (Refusal refusal) {
                    sheet.faults().add(row.number(), null, refusal);
                }
            }
            characters += row.cells().stream().mapToInt(String::length).sum();
            if (lines.size() > PayeeSheets.MAX_PAYEES || characters > MAX_CHARACTERS) {
                throw new Refusal(
                        Code.TOO_LARGE,
                        "The sheet has more than " + PayeeSheets.MAX_PAYEES + " payees or " + MAX_CHARACTERS
                                + " characters; send it in parts.");
            }
        });
        if (lines.isEmpty() && sheet.faults().count() == 0) {
            throw Table.invalid("The sheet has no payees below its header, in row "
                    + sheet.header().row().number() + ".");
        }
        IntStream.range(0, sheet.header().width())
                .filter(column -> !columns.containsValue(column) && !readAsFields.contains(column))
                .filter(column -> !sheet.header().row().cell(column).isEmpty())
                .forEach(column ->
                        warnings.add(SheetWarningCode.IGNORED_COLUMNS, Heading.quote(sheet.header(), List.of(column))));
        readAsFields.forEach(
                column -> warnings.add(SheetWarningCode.BANK_FIELDS, Heading.quote(sheet.header(), List.of(column))));
        accounts.warnOfZeros(warnings);
        return lines;
    }

    static String text(String cell) {
        if (FAILED_FORMULA.matcher(cell).matches()) {
            throw Table.invalid(Refusal.quote(cell) + " is a spreadsheet's error. Type the value, or empty the cell.");
        }
        return SheetText.read(cell);
    }

    private void add(PayeeLine line) {
        PayeeLine earlier = lines.putIfAbsent(line.payee(), line);
        if (earlier != null && !earlier.saysTheSameAs(line)) {
            throw Table.invalid("Row " + earlier.row() + " has " + Refusal.quote(line.payee())
                    + " too, with other details. Keep one row for each payee.");
        }
    }

    private Optional<PayeeLine> lineOf(TableRow row) {
        long faults = sheet.faults().count();
        Name payee = read(row, PAYEE, SheetText::name);
        PayeeChanges details = PayeeChanges.ofDetails(
                read(row, NAME, PayeeRows::name),
                read(row, EMAIL, PayeeRows::email),
                read(row, HOUSE, PayeeRows::yesOrNo),
                accounts.number(row, column(DESTINATION)));
        Rail named = read(row, RAIL, PayeeRows::rail);
        if (named == null && has(row, RAIL)) {
            return Optional.empty();
        }
        Rail rail = named == null ? plainRail(row) : named;
        PaymentCells payment = rail == null ? PaymentCells.NONE : new PaymentCells(rail, cellsOf(rail, row));
        if (sheet.faults().count() > faults) {
            return Optional.empty();
        }
        if (payee == null && ALL.stream().anyMatch(heading -> has(row, heading))) {
            throw Table.invalid("It does not say whose details these are. Fill in its "
                    + Heading.quote(sheet.header(), List.of(column(PAYEE))) + ".");
        }
        return Optional.ofNullable(payee).map(name -> new PayeeLine(row.number(), name, details, payment));
    }

    private @Nullable Rail plainRail(TableRow row) {
        Set<Rail> filled = EnumSet.noneOf(Rail.class);
        // An American account may come with its bank's BIC, and an IBAN with the account number that it holds.
        if (has(row, IBAN) || (has(row, BIC) && !has(row, ACCOUNT))) {
            filled.add(Rail.SEPA);
        }
        if (has(row, ROUTING) || (has(row, ACCOUNT) && !has(row, IBAN))) {
            filled.add(Rail.ACH);
        }
        if (has(row, PAYPAL)) {
            filled.add(Rail.PAYPAL);
        }
        if (has(row, STRIPE)) {
            filled.add(Rail.STRIPE);
        }
        if (filled.size() > 1) {
            throw Table.invalid("It has details for "
                    + filled.stream().map(Words::of).collect(Collectors.joining(" and "))
                    + ". Write the one to use in a column headed Rail, or empty the others.");
        }
        if (filled.contains(Rail.ACH) && column(ROUTING) == Header.NONE) {
            throw Table.invalid("It has an account, but no IBAN or routing number. Add a column for either;"
                    + " or for any other bank, write bank in a column headed Rail.");
        }
        if (filled.isEmpty() && accountType(row.value(column(TYPE))).matches("checking|savings")) {
            return Rail.ACH;
        }
        return filled.stream().findFirst().orElse(null);
    }

    private PayToRequest cellsOf(Rail rail, TableRow row) {
        return switch (rail) {
            case SEPA -> PayToRequest.sepa(read(row, IBAN, PayeeRows::text), read(row, BIC, PayeeRows::text));
            case ACH ->
                PayToRequest.ach(
                        accounts.routing(row, column(ROUTING)),
                        accounts.number(row, column(ACCOUNT)),
                        read(row, TYPE, PayeeRows::accountType));
            case PAYPAL -> PayToRequest.paypal(read(row, PAYPAL, PayeeRows::text));
            case STRIPE -> PayToRequest.stripe(read(row, STRIPE, PayeeRows::text));
            case BANK -> PayToRequest.bank(fieldsOf(row));
        };
    }

    private SortedMap<String, String> fieldsOf(TableRow row) {
        SortedMap<String, String> fields = new TreeMap<>();
        for (int column : bankColumns) {
            String heading = sheet.header().row().cell(column);
            String value = column == column(IBAN)
                    ? sheet.read(row, column, cell -> BankDetails.iban("The IBAN", cell))
                    : accounts.number(row, column);
            if (value != null) {
                readAsFields.add(column);
                if (fields.put(heading, value) != null) {
                    throw Table.invalid("Two columns are headed " + Refusal.quote(heading) + "; rename one.");
                }
            }
        }
        return fields;
    }

    private static String name(String cell) {
        if (cell.chars().anyMatch(Character::isISOControl)) {
            throw Table.invalid(
                    "It holds a line break, a tab or another control character. Keep only the name, on one line.");
        }
        return text(cell);
    }

    private static String email(String cell) {
        String address = text(cell);
        EmailAddresses.check("The address", address);
        return address;
    }

    private static Rail rail(String cell) {
        return Stream.of(Rail.values())
                .filter(rail -> Words.of(rail).equals(Heading.fold(cell)))
                .findFirst()
                .orElseThrow(() -> Table.invalid(
                        Refusal.quote(cell) + " is not one of " + String.join(", ", Words.all(Rail.class)) + "."));
    }

    /** Any other word is left for the check of the details to refuse. */
    private static String accountType(String cell) {
        return switch (Heading.fold(cell)) {
            case "c", "checking", "chequing", "checkingaccount" -> "checking";
            case "s", "saving", "savings", "savingsaccount" -> "savings";
            default -> cell;
        };
    }

    private static boolean yesOrNo(String cell) {
        return switch (Heading.fold(cell)) {
            case "yes", "y", "true", "x", "1" -> true;
            case "no", "n", "false", "0" -> false;
            default -> throw Table.invalid(Refusal.quote(cell) + " is neither yes nor no.");
        };
    }

    private boolean has(TableRow row, Heading heading) {
        return !row.value(column(heading)).isEmpty();
    }

    private <T> @Nullable T read(TableRow row, Heading heading, Function<String, T> parser) {
        return sheet.read(row, column(heading), parser);
    }

    private int column(Heading heading) {
        return requireNonNull(columns.get(heading));
    }
}
