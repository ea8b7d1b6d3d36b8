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
import prorata.books.salesfile.FileOptions;
import prorata.books.salesfile.GivenOptions;
import prorata.books.salesfile.Outline;
import prorata.books.table.Upload;
import prorata.console.page.Form;
import prorata.platform.value.Name;
import prorata.refusal.Code;
import prorata.refusal.Refusal;

/**
 * The form on which a file's columns are chosen, with a first guess from their headers.
 *
 * @param problem why the file cannot be shown; the form still offers the options that may mend that
 */
record Mapping(
        KeptFiles.KeptFile file, Outline outline, @Nullable String problem, List<Option> main, List<Option> rare) {
    private static final String TIMES = "times";

    static Mapping forMatch(KeptFiles.KeptFile file, Upload upload, Form form) {
        try {
            Outline outline = Outline.of(
                    upload, FileOptions.take(new GivenOptions(given(form, Stream.of("preset", "encoding", "sheet")))));
            return new Mapping(file, outline, null, columns(outline), Option.OF_READING);
        } catch (Refusal refusal) {
            return new Mapping(
                    file, new Outline(List.of(), null, List.of()), refusal.detail(), List.of(), Option.OF_READING);
        }
    }

    static Mapping forImport(KeptFiles.KeptFile file, Upload upload, Form form, Set<Name> roles) {
        Mapping base = forMatch(file, upload, form);
        Outline outline = base.outline();
        List<Option> main = new ArrayList<>(base.main());
        for (Name role : roles) {
            main.add(new Option(
                    "role." + role,
                    "Role: " + role,
                    "The payee who fills it.",
                    headers(outline),
                    "Leave it empty",
                    find(outline, Pattern.quote(squeeze(role.value())) + "(id|name)?")));
        }
        main.add(column(outline, "id", "Row id", "Unique to each row. Without it, a row is known by its values.", ""));
        main.add(Option.FEED);
        main.add(column(outline, "refund_of", "Refund of", "The id of the sale that a refund undoes.", ""));
        return new Mapping(
                file,
                outline,
                base.problem(),
                main,
                Stream.concat(base.rare().stream(), Option.OF_POSTING.stream()).toList());
    }

    /** What was filled in, as the API would be given it. */
    Map<String, List<String>> options(Form form) {
        if (problem != null) {
            throw new Refusal(Code.INVALID_FILE, problem);
        }
        Map<String, List<String>> options = given(
                form,
                Stream.concat(
                        Stream.of("rule"),
                        Stream.concat(main.stream(), rare.stream()).map(Option::name)));
        List<String> times = options.remove(TIMES);
        if (times != null) {
            options.put("amount", List.of(times.get(0) + "*" + form.required("amount")));
        }
        options.put("file_name", List.of(file.name()));
        return options;
    }

    private static Map<String, List<String>> given(Form form, Stream<String> names) {
        return names.filter(name -> form.text(name) != null)
                .collect(Collectors.toMap(
                        name -> name, name -> List.of(form.required(name)), (first, second) -> first, TreeMap::new));
    }

    private static List<Option> columns(Outline outline) {
        String total = "amount|total|net|netamount|revenue";
        boolean perUnit = find(outline, total).isEmpty();
        return List.of(
                column(outline, "amount", "Amount", "A negative row is a refund.", perUnit ? "unitprice|price" : total),
                column(
                        outline,
                        TIMES,
                        "Multiplied by",
                        "A quantity, if the amount is a price.",
                        perUnit ? "quantity|qty|units" : ""),
                column(outline, "asset_column", "Currency", "The column that names it.", "currency|asset"),
                Option.text("asset", "Or one currency for all rows", "Such as USD."),
                column(
                        outline,
                        "date",
                        "Date",
                        "Without it, rows occur now.",
                        ".*date|createdat|occurredat|time(stamp)?"),
                column(
                        outline,
                        "reference",
                        "Reference",
                        "The order or invoice number.",
                        "reference|(order|invoice)(id|no|number)?"));
    }

    /** A known layout chooses its own columns, so nothing is guessed for it. */
    private static Option column(Outline outline, String name, String label, String hint, String likely) {
        boolean known = outline.preset() != null;
        return new Option(
                name,
                label,
                hint,
                headers(outline),
                known ? "As the layout has it" : "None",
                known ? "" : find(outline, likely));
    }

    private static List<Option.Choice> headers(Outline outline) {
        return outline.headers().stream()
                .filter(header -> !header.isBlank())
                .map(header -> new Option.Choice(header, header))
                .toList();
    }

    private static String find(Outline outline, String pattern) {
        return outline.headers().stream()
                .filter(header -> !squeeze(header).isEmpty() && squeeze(header).matches(pattern))
                .findFirst()
                .orElse("");
    }

    private static String squeeze(String header) {
        return header.toLowerCase(Locale.ROOT).replaceAll("[^\\p{L}\\p{N}]", "");
    }
}
