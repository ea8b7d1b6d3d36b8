package prorata.console.file;

import static prorata.console.file.Field.choice;
import static prorata.console.file.Field.column;
import static prorata.console.file.Field.text;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;
import prorata.console.file.Field.Choice;
import prorata.intake.salesfile.Preset;
import prorata.platform.value.Name;

/** Every option in plain words. The first group is all that most files need, and the others are folded away. */
final class Fields {
    record Group(String title, String about, List<Field> fields) {}

    /** These two are no options of the API's: they become its amount. */
    static final String TIMES = "times";

    static final String FORMULA = "formula";

    /** Becomes the API's rule, in a file that is split by the catalogue. */
    static final String FALLBACK = "fallback";

    static final String ITEM = "item";

    private Fields() {}

    /**
     * @param split the fields that say whose a row is
     * @param rareRoles those that only some rows may need
     * @param currencies those of the file's rows
     */
    static List<Group> ofImport(List<Field> split, Collection<Name> rareRoles, Collection<String> currencies) {
        return Stream.of(
                        columns(split),
                        new Group(
                                "Roles",
                                "For rows whose rule has a role that their item does not fill.",
                                roles(rareRoles)),
                        amounts(),
                        dates(),
                        rows(),
                        identity(),
                        conversion(currencies),
                        checks(currencies),
                        details(),
                        reading())
                .filter(group -> !group.fields().isEmpty())
                .toList();
    }

    /** Those that every file has. */
    static List<Group> ofAnyImport() {
        return ofImport(byItem(List.of()), List.of(), List.of());
    }

    static List<Group> ofMatch() {
        return ofImport(List.of(), List.of(), List.of()).stream()
                .map(group -> new Group(
                        group.title(),
                        group.about(),
                        group.fields().stream()
                                .filter(field -> !field.postingOnly())
                                .toList()))
                .filter(group -> !group.fields().isEmpty())
                .toList();
    }

    static Stream<Field> in(List<Group> groups) {
        return groups.stream().flatMap(group -> group.fields().stream());
    }

    /** @param rules those that could take the rows that match no item */
    static List<Field> byItem(List<Name> rules) {
        return List.of(
                Field.of(
                        ITEM,
                        Field.Kind.COLUMNS_IN_ORDER,
                        "Item",
                        "The columns that say what was sold, such as an ISRC and then a barcode. They are tried in this order."),
                choice(
                        FALLBACK,
                        "Rows that match no item",
                        "",
                        "Wait for an item",
                        rules.stream()
                                .map(rule -> new Choice(rule.value(), "Go by the rule " + rule))
                                .toArray(Choice[]::new)));
    }

    static List<Field> roles(Collection<Name> roles) {
        return roles.stream().map(role -> role(role.value())).toList();
    }

    static Field role(String role) {
        return column("role." + role, "Role: " + role, "The payee who fills it.")
                .forPosting();
    }

    static Field rate(String currency) {
        return number("rate." + currency, "Rate for " + currency, "What 1 " + currency + " is worth.");
    }

    static Field received(String currency) {
        return number(
                "received." + currency,
                "Amount received for " + currency,
                "Or what reached your bank for all its rows.");
    }

    static Field expected(String currency) {
        return number(
                "expect." + currency,
                "Expected total in " + currency,
                "As on the remittance. Another total refuses the file.");
    }

    private static Field number(String name, String label, String hint) {
        return Field.of(name, Field.Kind.NUMBER, label, hint).forPosting();
    }

    private static Group columns(List<Field> split) {
        List<Field> fields = new ArrayList<>(List.of(
                column("amount", "Amount", "A negative row is a refund."),
                column(TIMES, "Multiplied by", "A quantity, if the amount is a price."),
                column("asset_column", "Currency column", ""),
                text("asset", "One currency for all rows", "Such as USD, if no column has it."),
                column("date", "Date", "Without it or a period, rows occur now."),
                column("reference", "Reference", "The order or invoice number.")));
        fields.add(text("feed", "Feed", "Where it is from, such as webshop. Use the same name each time.")
                .forPosting());
        fields.addAll(split);
        return new Group("Columns", "", fields);
    }

    private static Group amounts() {
        return new Group(
                "Amounts and refunds",
                "",
                List.of(
                        text(
                                FORMULA,
                                "Amount as a formula",
                                "Such as Quantity*Price-[Fee (USD)]. It replaces Amount and Multiplied by."),
                        choice(
                                "round",
                                "Fractions of a cent",
                                "As in income from streams. A conversion carries them, unless you choose.",
                                "Are an error",
                                new Choice("carry", "Are carried forward"),
                                new Choice("half_even", "Are rounded away")),
                        choice(
                                        "summarise",
                                        "Rows are posted",
                                        "In sums, each item or set of payees gets one sale for a month and channel. Best for streams.",
                                        "One by one",
                                        new Choice("true", "In sums"))
                                .forPosting(),
                        choice(
                                "decimal",
                                "Decimal mark",
                                "",
                                "As the file shows",
                                new Choice("point", "Point"),
                                new Choice("comma", "Comma")),
                        Field.of(
                                "refund_when",
                                Field.Kind.CONDITION,
                                "A row is a refund when",
                                "For refunds written without a minus sign. Put | between several values.")));
    }

    private static Group dates() {
        return new Group(
                "Dates",
                "",
                List.of(
                        text("period", "Period", "For a file with no dates: 2025-06, 2025-Q2 or 2025-06-30."),
                        choice(
                                "date_order",
                                "Order of dates",
                                "",
                                "As the file shows",
                                new Choice("dmy", "Day first"),
                                new Choice("mdy", "Month first")),
                        text("timezone", "Time zone", "Such as Europe/London; UTC if blank.")));
    }

    private static Group rows() {
        return new Group(
                "Rows to take, and blank cells",
                "",
                List.of(
                        Field.of(
                                "where",
                                Field.Kind.CONDITIONS,
                                "Only rows where",
                                "Put | between several values. A row must meet every line, and each preview adds one."),
                        Field.of(
                                "fill_down",
                                Field.Kind.COLUMNS,
                                "Fill down",
                                "In these columns, a blank cell takes the value above it.")));
    }

    private static Group identity() {
        return new Group(
                "Telling new rows from old",
                "A row that was imported before is left out. It is known by its id, or else by all its cells.",
                Stream.of(
                                column("id", "Row id", "Unique to each row. It needs a feed."),
                                choice(
                                        "repeats",
                                        "Rows like an earlier sale",
                                        "Those with its reference and amount.",
                                        "Give a warning",
                                        new Choice("skip", "Are left out"),
                                        new Choice("fail", "Are an error"),
                                        new Choice("post", "Are imported, with a warning")),
                                column("refund_of", "Refund of", "The id of the sale that a refund is for."),
                                choice(
                                        "unknown_sale",
                                        "A refund of an unknown sale",
                                        "",
                                        "Is an error, unless the layout knows better",
                                        new Choice("rule", "Is split by the rule"),
                                        new Choice("fail", "Is an error")),
                                Field.of(
                                        "ignore",
                                        Field.Kind.COLUMNS,
                                        "Columns that change",
                                        "Such as a status, which differs between exports of the same sale."))
                        .map(Field::forPosting)
                        .toList());
    }

    private static Group conversion(Collection<String> currencies) {
        return new Group(
                "Currency conversion",
                currencies.isEmpty()
                        ? "Preview the file, and each of its currencies will be listed here."
                        : "Give a rate or the amount received for each currency but the one that you convert to.",
                Stream.concat(
                                Stream.of(text(
                                                "convert_to",
                                                "Convert to",
                                                "The currency that payees are paid in, such as USD.")
                                        .forPosting()),
                                currencies.stream().flatMap(currency -> Stream.of(rate(currency), received(currency))))
                        .toList());
    }

    private static Group checks(Collection<String> currencies) {
        return new Group(
                "Checks",
                currencies.isEmpty() ? "Preview the file, and you can give the total that you expect here." : "",
                Stream.concat(
                                currencies.stream().map(Fields::expected),
                                Stream.of(
                                        choice(
                                                "names",
                                                "Names that differ in case",
                                                "",
                                                "Are an error",
                                                new Choice("merge", "Are one payee"),
                                                new Choice("keep", "Are different payees")),
                                        choice(
                                                "warnings",
                                                "A warning",
                                                "",
                                                "Is for me to decide",
                                                new Choice("fail", "Refuses the file"))))
                        .map(Field::forPosting)
                        .toList());
    }

    private static Group details() {
        return new Group(
                "Details to keep for statements",
                "",
                Stream.of(
                                column("channel", "Channel", "The shop or service."),
                                column("country", "Country", ""),
                                column("quantity", "Quantity", "The units sold. It does not change the amount."))
                        .map(Field::forPosting)
                        .toList());
    }

    private static Group reading() {
        return new Group(
                "How the file is read",
                "",
                List.of(
                        choice(
                                "preset",
                                "Layout",
                                "A provider's report, whose columns are known.",
                                "Recognise it",
                                Stream.concat(
                                                Preset.ALL.stream()
                                                        .map(preset -> new Choice(preset.name(), preset.title())),
                                                Stream.of(new Choice(Preset.NONE, "None of these")))
                                        .toArray(Choice[]::new)),
                        choice(
                                "header",
                                "Header row",
                                "Without one, the columns are #1, #2 and so on.",
                                "Find it",
                                new Choice("none", "There is none")),
                        text("encoding", "Encoding", "Only if letters look wrong, such as windows-1250."),
                        text(
                                "sheet",
                                "Sheet or file",
                                "Its name, if a workbook has several sheets or a zip has several files.")));
    }
}
