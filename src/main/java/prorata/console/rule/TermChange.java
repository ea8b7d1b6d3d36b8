package prorata.console.rule;

import static prorata.console.page.Formats.SHOW;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import prorata.ledger.governance.Fee;
import prorata.ledger.governance.Share;
import prorata.ledger.governance.Terms;
import prorata.platform.value.Name;

/** One line of a rule, in the version before and in this one. Null means that a version has no such line. */
record TermChange(
        Term term, @Nullable String before, @Nullable String after) {
    /** @param note tells a role from a payee of the same name, and shows its fallback */
    record Term(String name, String note) {}

    static List<TermChange> between(@Nullable Terms before, Terms after) {
        Map<Term, String> old = before == null ? Map.of() : lines(before);
        Map<Term, String> now = lines(after);
        List<TermChange> changes = new ArrayList<>();
        Stream.concat(now.keySet().stream(), old.keySet().stream())
                .distinct()
                .forEach(term -> changes.add(new TermChange(term, old.get(term), now.get(term))));
        changes.add(setting(
                "Hold", "before earnings become available", before, after, terms -> SHOW.duration(terms.hold())));
        changes.add(setting("Rounding", "of the odd cents", before, after, TermChange::rounding));
        return changes;
    }

    public boolean isChanged() {
        return !Objects.equals(before, after);
    }

    /** As the form has it. */
    private static String rounding(Terms terms) {
        return switch (terms.rounding()) {
            case PAYEE -> "By payee";
            case CARRY -> "By share of this rule";
            case LARGEST_REMAINDER -> "Each sale on its own";
        };
    }

    private static TermChange setting(
            String name, String note, @Nullable Terms before, Terms after, Function<Terms, String> value) {
        return new TermChange(new Term(name, note), before == null ? null : value.apply(before), value.apply(after));
    }

    private static Map<Term, String> lines(Terms terms) {
        Map<Term, String> lines = new LinkedHashMap<>();
        BinaryOperator<String> both = (first, second) -> first + " + " + second;
        for (Fee fee : terms.fees()) {
            lines.merge(
                    new Term(fee.payee().value(), "fee on each " + fee.asset() + " sale"),
                    SHOW.amount(fee.amount()),
                    both);
        }
        for (Share share : terms.shares()) {
            Name role = share.role();
            Term term = role == null
                    ? new Term(String.valueOf(share.payee()), "payee")
                    : new Term(role.value(), share.fallback() == null ? "role" : "role, or else " + share.fallback());
            lines.merge(term, share.share().toString(), both);
        }
        return lines;
    }
}
