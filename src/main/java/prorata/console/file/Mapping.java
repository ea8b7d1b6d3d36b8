package prorata.console.file;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import prorata.intake.salesfile.FileOptions;
import prorata.intake.salesfile.FileSample;
import prorata.intake.salesfile.GivenOptions;
import prorata.platform.table.Upload;
import prorata.refusal.Code;
import prorata.refusal.Refusal;

/**
 * The form on which a file's columns and options are chosen.
 *
 * @param problem why the file cannot be shown; the form still offers the options that may mend that
 */
record Mapping(
        KeptFiles.KeptFile file,
        FileSample sample,
        @Nullable String problem,
        List<Field.Choice> columns,
        List<Fields.Group> groups,
        Answers answers) {
    /** The fields that decide which row is the header, and which layout that is. */
    private static final Set<String> OF_SAMPLE =
            Set.of("preset", "header", "encoding", "sheet", "amount", Fields.FORMULA);

    static Mapping of(KeptFiles.KeptFile file, Upload upload, List<Fields.Group> groups, Answers answers) {
        try {
            Map<String, List<String>> options =
                    answers.options(Fields.in(groups).filter(field -> OF_SAMPLE.contains(field.name())));
            FileSample sample = FileSample.of(upload, FileOptions.take(new GivenOptions(options)));
            return new Mapping(file, sample, null, columnsOf(sample.headers()), groups, answers);
        } catch (Refusal refusal) {
            return new Mapping(
                    file, new FileSample(List.of(), null, List.of()), refusal.detail(), List.of(), groups, answers);
        }
    }

    /** A known layout chooses its own columns, so nothing is guessed for it. */
    Mapping withGuesses() {
        return sample.preset() == null ? with(answers.orElse(ColumnGuesses.ofSales(sample.headers()))) : this;
    }

    Mapping with(Answers others) {
        return new Mapping(file, sample, problem, columns, groups, others);
    }

    Mapping with(List<Fields.Group> others) {
        return new Mapping(file, sample, problem, columns, others, answers);
    }

    /** What was filled in, as the API would be given it. */
    GivenOptions options(@Nullable Object rule) {
        if (problem != null) {
            throw new Refusal(Code.INVALID_FILE, problem);
        }
        Map<String, List<String>> options = answers.options(Fields.in(groups));
        if (!options.containsKey(Fields.ITEM)
                && Fields.in(groups).anyMatch(field -> field.name().equals(Fields.ITEM))) {
            throw Refusal.malformed(
                    "Under “Item”, choose the column that says what was sold. If the file has none, start again with one rule.");
        }
        options.put("file_name", List.of(file.name()));
        if (rule != null) {
            options.put("rule", List.of(rule.toString()));
        }
        return new GivenOptions(options);
    }

    /** It includes what is chosen already even if the file lacks that, since a choice must never vanish unseen. */
    public List<Field.Choice> choicesOf(Field field, List<String> chosen) {
        List<Field.Choice> offered = field.kind() == Field.Kind.CHOICE ? field.choices() : columns;
        return Stream.concat(
                        offered.stream(),
                        chosen.stream()
                                .filter(value -> !value.isEmpty()
                                        && offered.stream()
                                                .noneMatch(
                                                        choice -> choice.value().equals(value)))
                                .map(value -> new Field.Choice(value, value)))
                .toList();
    }

    public String blankOf(Field field) {
        boolean ownsColumn = sample.preset() != null
                && field.kind() == Field.Kind.COLUMN
                && !field.name().startsWith("role.")
                && !field.name().equals(Fields.TIMES);
        return ownsColumn ? "As the layout has it" : field.blank();
    }

    /** A group is unfolded if it holds an answer, or if what the page says names one of its fields. */
    public boolean unfolds(Fields.Group group, String said) {
        return (problem != null && group.equals(groups.get(groups.size() - 1)))
                || group.fields().stream()
                        .anyMatch(field -> !answers.all(field.name()).isEmpty() || said.contains("“" + field.label()));
    }

    /** A column whose header is blank, or is not its own, goes by its number. */
    private static List<Field.Choice> columnsOf(List<String> headers) {
        return IntStream.range(0, headers.size())
                .mapToObj(i -> {
                    String header = headers.get(i);
                    String number = "#" + (i + 1);
                    return header.isEmpty() || Collections.frequency(headers, header) > 1
                            ? new Field.Choice(number, (header + " " + number).strip())
                            : new Field.Choice(header, header);
                })
                .toList();
    }
}
