package prorata.console.file;

import static java.util.Objects.requireNonNull;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import prorata.refusal.Refusal;

/** Puts a message that was written for the API into the form's words. What it quotes from a file stays as it is. */
final class OptionWords {
    static final OptionWords WORDS = new OptionWords();

    private static final Map<String, Field> FIELDS = Fields.in(Fields.ofAnyImport())
            .filter(field ->
                    !List.of(Fields.TIMES, Fields.FORMULA, Fields.FALLBACK).contains(field.name()))
            .collect(Collectors.toMap(Field::name, field -> field));
    private static final String NAME = "(?:role\\.[\\p{L}\\p{N}_-]+|(?:rate|received|expect)\\.[A-Z][A-Z0-9_]*|"
            + FIELDS.keySet().stream()
                    .sorted(Comparator.comparing(String::length).reversed())
                    .collect(Collectors.joining("|"))
            + ")\\b";
    private static final Pattern OPTION = Pattern.compile("(" + NAME + ")(?:=([\\w-]+))?");
    private static final String LIST = OPTION + "(?:(?:, | and | or )" + OPTION + ")*";
    /** Most options are ordinary words too, so those count only where a message is known to name an option. */
    private static final Pattern MENTION = Pattern.compile("(?:(?<!\\w)'.*?'(?!\\w))"
            + "|\\b(?:[Tt]he )?options? (?:" + LIST + ")"
            + "|(?<=Give |Leave out |with another |correct |needs |place of |exports in )(?:" + LIST + ")"
            + "|^(?:" + NAME + ")(?=: | names )"
            + "|\\b(?=\\w+[_.=]\\w)(?:" + OPTION + ")");

    private static final Pattern FOR_CURL = Pattern.compile(" \\(curl needs [^)]*\\)| Send it as the request's body.*");

    private OptionWords() {}

    public String plain(String message) {
        return MENTION.matcher(FOR_CURL.matcher(message).replaceAll(""))
                .replaceAll(found -> Matcher.quoteReplacement(reworded(found.group())));
    }

    /** Does the work, and gives a refusal in the form's words. */
    static <T> T plainly(Supplier<T> work) {
        try {
            return work.get();
        } catch (Refusal refusal) {
            throw new Refusal(refusal.code(), WORDS.plain(refusal.detail()));
        }
    }

    private static String reworded(String mention) {
        return mention.startsWith("'")
                ? mention
                : OPTION.matcher(mention.replaceFirst("^(?:[Tt]he )?options? ", ""))
                        .replaceAll(option -> Matcher.quoteReplacement(labelOf(option.group(1), option.group(2))));
    }

    private static String labelOf(String name, @Nullable String value) {
        String subject = name.substring(name.indexOf('.') + 1);
        Field field = switch (name.substring(0, name.indexOf('.') + 1)) {
            case "role." -> Fields.role(subject);
            case "rate." -> Fields.rate(subject);
            case "received." -> Fields.received(subject);
            case "expect." -> Fields.expected(subject);
            default -> requireNonNull(FIELDS.get(name));
        };
        String chosen = field.choices().stream()
                .filter(choice -> choice.value().equals(value))
                .map(Field.Choice::label)
                .findFirst()
                .orElse(value);
        return "“" + field.label() + (chosen == null ? "" : ": " + chosen) + "”";
    }
}
