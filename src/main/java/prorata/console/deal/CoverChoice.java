package prorata.console.deal;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import prorata.console.page.Form;
import prorata.refusal.Refusal;

/** What the field that the forms for deals and costs share says: a kind, and names, one a line. */
record CoverChoice(Kind kind, List<String> names) {
    enum Kind {
        ITEMS,
        GROUPS,
        RULES,
        EVERYTHING
    }

    static CoverChoice of(Form form) {
        Kind kind = form.wordOr("cover", Kind.ITEMS);
        List<String> names = requireNonNullElse(form.text("covered"), "")
                .lines()
                .map(String::strip)
                .filter(line -> !line.isEmpty())
                .toList();
        if (names.isEmpty() != (kind == Kind.EVERYTHING)) {
            throw Refusal.malformed(
                    names.isEmpty()
                            ? "Fill in “Which”."
                            : "You chose everything that they earn, but also filled in “Which”. Change one of the two.");
        }
        return new CoverChoice(kind, names);
    }

    <T> @Nullable List<T> allIf(Kind wanted, Function<String, T> parser) {
        return kind == wanted ? names.stream().map(parser).toList() : null;
    }

    <T> @Nullable T firstIf(Kind wanted, Function<String, T> parser) {
        return kind == wanted ? parser.apply(names.get(0)) : null;
    }
}
