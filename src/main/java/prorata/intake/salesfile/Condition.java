package prorata.intake.salesfile;

import java.util.List;
import java.util.stream.Stream;
import prorata.platform.table.TableRow;
import prorata.refusal.Refusal;

/** {@code Column=a|b}, or {@code Column!=a|b}. Values match in any letter case. */
public record Condition(String column, boolean negated, List<String> values) {
    static Condition parse(String text) {
        int equals = text.indexOf('=');
        if (equals <= 0) {
            throw Refusal.malformed("The condition " + Refusal.quote(text)
                    + " has no column and value; write it as Column=value, Column=a|b or Column!=value.");
        }
        boolean negated = text.charAt(equals - 1) == '!';
        return new Condition(
                text.substring(0, negated ? equals - 1 : equals).strip(),
                negated,
                Stream.of(text.substring(equals + 1).split("\\|", -1))
                        .map(value -> Identifiers.tidy(TableRow.clean(value)))
                        .toList());
    }

    boolean admits(String cell) {
        return values.stream().anyMatch(Identifiers.tidy(cell)::equalsIgnoreCase) != negated;
    }
}
