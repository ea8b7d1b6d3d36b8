package prorata.console.file;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import prorata.console.page.Form;
import prorata.intake.salesfile.FileOptions;
import prorata.intake.salesfile.FileSample;
import prorata.intake.salesfile.GivenOptions;
import prorata.platform.table.Upload;
import prorata.platform.value.Name;
import prorata.refusal.Code;
import prorata.refusal.Refusal;

/**
 * The form on which a file's columns are chosen, with a first guess from their headers.
 *
 * @param problem why the file cannot be shown; the form still offers the options that may mend that
 */
record Mapping(
        KeptFiles.KeptFile file,
        FileSample sample,
        @Nullable String problem,
        List<Field> main,
        List<Field> rare) {
    /** The one field that is no option of the API's: it becomes the first factor of the amount. */
    private static final String TIMES = "times";

    static Mapping forMatch(KeptFiles.KeptFile file, Upload upload, Form form) {
        try {
            FileSample sample = FileSample.of(
                    upload, FileOptions.take(new GivenOptions(given(form, Stream.of("preset", "encoding", "sheet")))));
            return new Mapping(file, sample, null, columns(sample), Field.OF_READING);
        } catch (Refusal refusal) {
            return new Mapping(
                    file, new FileSample(List.of(), null, List.of()), refusal.detail(), List.of(), Field.OF_READING);
        }
    }

    /** The fields of a match, and those that only posting needs. */
    static Mapping forImport(KeptFiles.KeptFile file, Upload upload, Form form, Set<Name> roles) {
        Mapping base = forMatch(file, upload, form);
        FileSample sample = base.sample();
        List<Field> main = new ArrayList<>(base.main());
        for (Name role : roles) {
            main.add(new Field(
                    "role." + role,
                    "Role: " + role,
                    "The payee who fills it.",
                    headers(sample),
                    "Leave it empty",
                    guess(sample, Pattern.quote(lettersAndDigits(role.value())) + "(id|name)?")));
        }
        main.add(column(sample, "id", "Row id", "Unique to each row. Without it, a row is known by its values.", ""));
        main.add(Field.FEED);
        main.add(column(sample, "refund_of", "Refund of", "The id of the sale that a refund undoes.", ""));
        return new Mapping(
                file,
                sample,
                base.problem(),
                main,
                Stream.concat(base.rare().stream(), Field.OF_POSTING.stream()).toList());
    }

    /** What was filled in, as the API would be given it. */
    GivenOptions options(Form form) {
        if (problem != null) {
            throw new Refusal(Code.INVALID_FILE, problem);
        }
        Map<String, List<String>> options = given(
                form,
                Stream.concat(
                        Stream.of("rule"),
                        Stream.concat(main.stream(), rare.stream()).map(Field::name)));
        List<String> times = options.remove(TIMES);
        if (times != null) {
            options.put("amount", List.of(times.get(0) + "*" + form.required("amount")));
        }
        options.put("file_name", List.of(file.name()));
        return new GivenOptions(options);
    }

    private static Map<String, List<String>> given(Form form, Stream<String> names) {
        return names.filter(name -> form.text(name) != null)
                .collect(Collectors.toMap(
                        name -> name, name -> List.of(form.required(name)), (first, second) -> first, TreeMap::new));
    }

    private static List<Field> columns(FileSample sample) {
        String total = "amount|total|net|netamount|revenue";
        boolean perUnit = guess(sample, total).isEmpty();
        return List.of(
                column(sample, "amount", "Amount", "A negative row is a refund.", perUnit ? "unitprice|price" : total),
                column(
                        sample,
                        TIMES,
                        "Multiplied by",
                        "A quantity, if the amount is a price.",
                        perUnit ? "quantity|qty|units" : ""),
                column(sample, "asset_column", "Currency", "The column that names it.", "currency|asset"),
                Field.text("asset", "Or one currency for all rows", "Such as USD."),
                column(
                        sample,
                        "date",
                        "Date",
                        "Without it, rows occur now.",
                        ".*date|createdat|occurredat|time(stamp)?"),
                column(
                        sample,
                        "reference",
                        "Reference",
                        "The order or invoice number.",
                        "reference|(order|invoice)(id|no|number)?"));
    }

    /** A known layout chooses its own columns, so nothing is guessed for it. */
    private static Field column(FileSample sample, String name, String label, String hint, String likely) {
        boolean known = sample.preset() != null;
        return new Field(
                name,
                label,
                hint,
                headers(sample),
                known ? "As the layout has it" : "None",
                known ? "" : guess(sample, likely));
    }

    private static List<Field.Choice> headers(FileSample sample) {
        return sample.headers().stream()
                .filter(header -> !header.isBlank())
                .map(header -> new Field.Choice(header, header))
                .toList();
    }

    /** The first header that fits the pattern, or nothing. */
    private static String guess(FileSample sample, String pattern) {
        return sample.headers().stream()
                .filter(header -> !lettersAndDigits(header).isEmpty()
                        && lettersAndDigits(header).matches(pattern))
                .findFirst()
                .orElse("");
    }

    private static String lettersAndDigits(String header) {
        return header.toLowerCase(Locale.ROOT).replaceAll("[^\\p{L}\\p{N}]", "");
    }
}
