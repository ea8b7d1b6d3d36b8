package prorata.console.file;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import prorata.console.page.Form;
import prorata.money.Asset;
import prorata.refusal.Refusal;

/** What the form's fields hold, by name. None is blank. */
final class Answers {
    /** A line of a condition's fields, which the API writes as {@code Column!=a|b}. */
    record Test(String column, boolean negated, String values) {
        static final Test BLANK = new Test("", false, "");

        static Test of(String condition) {
            String[] sides = condition.split("=", 2);
            boolean negated = sides[0].endsWith("!");
            return new Test(
                    sides[0].substring(0, sides[0].length() - (negated ? 1 : 0)),
                    negated,
                    sides.length == 2 ? sides[1] : "");
        }
    }

    private static final Pattern BY_CURRENCY = Pattern.compile("(?:expect|rate|received)\\.(.+)");

    private final SortedMap<String, List<String>> values;

    Answers(Map<String, List<String>> values) {
        this.values = new TreeMap<>(values);
    }

    static Answers typedIn(Form form) {
        Map<String, List<String>> values = new HashMap<>();
        for (String field : form.fields()) {
            String name = field.replaceFirst("^(where|refund_when)_column$", "$1");
            List<String> typed = name.equals(field)
                    ? form.all(field).stream().filter(value -> !value.isEmpty()).toList()
                    : conditions(form, name);
            if (!typed.isEmpty()) {
                values.put(name, typed);
            }
        }
        return new Answers(values);
    }

    public String text(String name) {
        return all(name).stream().findFirst().orElse("");
    }

    public List<String> all(String name) {
        return values.getOrDefault(name, List.of());
    }

    /** With a blank one, to choose another. */
    public List<String> slots(Field field) {
        return Stream.concat(all(field.name()).stream(), Stream.of("", ""))
                .limit(Math.max(2, all(field.name()).size() + 1))
                .toList();
    }

    /** With a blank line, if there is room for another. */
    public List<Test> tests(Field field) {
        List<Test> tests =
                new ArrayList<>(all(field.name()).stream().map(Test::of).toList());
        if (tests.isEmpty() || field.kind() == Field.Kind.CONDITIONS) {
            tests.add(Test.BLANK);
        }
        return tests;
    }

    /** Those for which a rate or a total has been typed. */
    Stream<String> currencies() {
        return values.keySet().stream()
                .map(BY_CURRENCY::matcher)
                .filter(Matcher::matches)
                .map(name -> name.group(1))
                .filter(Asset::isCode);
    }

    Answers orElse(Map<String, List<String>> others) {
        Map<String, List<String>> both = new HashMap<>(others);
        both.putAll(values);
        return new Answers(both);
    }

    /** Whether an earlier import with these options was split by the catalogue. */
    boolean wereByItem() {
        return values.containsKey(Fields.ITEM) || !values.containsKey("rule");
    }

    /** Moves an earlier import's amount to the fields that can hold it. */
    Answers withAmountSpread(List<String> columns) {
        String amount = text("amount");
        Answers spread = new Answers(values);
        if (!amount.isEmpty() && !columns.contains(amount)) {
            List<String> factors = List.of(amount.split("\\*", 2));
            if (columns.containsAll(factors)) {
                spread.values.put(Fields.TIMES, factors.subList(0, 1));
                spread.values.put("amount", factors.subList(1, 2));
            } else {
                spread.values.remove("amount");
                spread.values.put(Fields.FORMULA, List.of(amount));
            }
        }
        return spread;
    }

    /** These fields as the API would be given them. */
    Map<String, List<String>> options(Stream<Field> fields) {
        Map<String, List<String>> options = new TreeMap<>();
        fields.filter(field -> values.containsKey(field.name()))
                .forEach(field -> options.put(
                        field.name(), field.kind() == Field.Kind.NUMBER ? List.of(number(field)) : all(field.name())));
        List<String> fallback = options.remove(Fields.FALLBACK);
        if (fallback != null) {
            options.put("rule", fallback);
        }
        List<String> formula = options.remove(Fields.FORMULA);
        List<String> times = options.remove(Fields.TIMES);
        if (formula != null) {
            options.put("amount", formula);
        } else if (times != null) {
            if (!options.containsKey("amount")) {
                throw Refusal.malformed("“Multiplied by” needs a column under “Amount” too.");
            }
            options.put("amount", List.of(times.get(0) + "*" + text("amount")));
        }
        return options;
    }

    private String number(Field field) {
        try {
            return Form.parseAmount(text(field.name())).toPlainString();
        } catch (Refusal refusal) {
            throw refusal.at(field.name());
        }
    }

    /** Values with no column are kept, so that the condition is refused and not lost. */
    private static List<String> conditions(Form form, String name) {
        List<String> columns = form.all(name + "_column");
        List<String> tests = form.all(name + "_test");
        List<String> wanted = form.all(name + "_values");
        return IntStream.range(0, Math.min(columns.size(), Math.min(tests.size(), wanted.size())))
                .filter(i -> !columns.get(i).isEmpty() || !wanted.get(i).isEmpty())
                .mapToObj(i -> columns.get(i)
                        + (columns.get(i).isEmpty() || !tests.get(i).equals("not") ? "=" : "!=")
                        + wanted.get(i))
                .toList();
    }
}
