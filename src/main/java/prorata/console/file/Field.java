package prorata.console.file;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import prorata.intake.salesfile.Preset;

/**
 * A field of the mapping form, named as the API names the option.
 *
 * @param choices null for free text
 * @param blank what choosing nothing means
 * @param guess what it holds until the form is sent
 */
record Field(
        String name, String label, String hint, @Nullable List<Choice> choices, String blank, String guess) {
    static final Field FEED = text("feed", "Feed", "The shop that the ids belong to. Needed with an id.");

    /** For a file that does not show how it is to be read. */
    static final List<Field> OF_READING = List.of(
            text("where", "Only rows where", "Such as Status=paid|sent."),
            choice(
                    "date_order",
                    "Order of dates",
                    "As the file shows",
                    new Choice("dmy", "Day first"),
                    new Choice("mdy", "Month first")),
            text("timezone", "Time zone", "Such as Europe/London; UTC if blank."),
            choice(
                    "decimal",
                    "Decimal mark",
                    "As the file shows",
                    new Choice("point", "Point"),
                    new Choice("comma", "Comma")),
            choice("round", "Too many decimals", "Are an error", new Choice("half_even", "Are rounded, half to even")),
            choice(
                    "preset",
                    "Layout",
                    "Recognise it",
                    Stream.concat(
                                    Preset.ALL.stream().map(preset -> new Choice(preset.name(), preset.title())),
                                    Stream.of(new Choice(Preset.NONE, "None of these")))
                            .toArray(Choice[]::new)),
            text("encoding", "Encoding", "Only if letters look wrong, such as windows-1250."),
            text("sheet", "Sheet", "Of a workbook with several."));

    static final List<Field> OF_POSTING = List.of(
            choice(
                    "names",
                    "Names that differ in case",
                    "Are an error",
                    new Choice("merge", "Are one payee"),
                    new Choice("keep", "Are different payees")),
            choice(
                    "unknown_sale",
                    "A refund of an unknown sale",
                    "Is an error",
                    new Choice("rule", "Is split by the rule")));

    record Choice(String value, String label) {}

    static Field text(String name, String label, String hint) {
        return new Field(name, label, hint, null, "", "");
    }

    private static Field choice(String name, String label, String blank, Choice... choices) {
        return new Field(name, label, "", List.of(choices), blank, "");
    }
}
