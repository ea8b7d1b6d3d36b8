package prorata.console.rule;

import static prorata.console.page.Formats.SHOW;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import prorata.ledger.governance.Fee;
import prorata.ledger.governance.Reserve;
import prorata.ledger.governance.Share;
import prorata.ledger.governance.Terms;
import prorata.ledger.governance.Tiers;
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
        for (Fee fee : terms.fees()) {
            lines.merge(
                    new Term(fee.payee().value(), "fee on each " + fee.asset() + " sale"),
                    SHOW.amount(fee.amount()),
                    TermChange::both);
        }
        addShares(lines, terms.shares(), "");
        Tiers tiers = terms.tiers();
        if (tiers != null) {
            lines.put(new Term("Tiers", "what their total counts"), counted(tiers));
            if (tiers.opening() != null) {
                lines.put(
                        new Term("Sold before", "where that total starts"),
                        SHOW.amount(tiers.opening().stripTrailingZeros()));
            }
            tiers.steps()
                    .forEach(step -> addShares(
                            lines,
                            step.shares(),
                            ", from a total of " + SHOW.amount(step.from().stripTrailingZeros())));
        }
        return lines;
    }

    private static void addShares(Map<Term, String> lines, List<Share> shares, String tier) {
        for (Share share : shares) {
            Name role = share.role();
            String name = String.valueOf(role == null ? share.payee() : role);
            String kind =
                    role == null ? "payee" : (share.fallback() == null ? "role" : "role, or else " + share.fallback());
            lines.merge(new Term(name, kind + tier), share.share().toString(), TermChange::both);
            Reserve reserve = share.reserve();
            if (reserve != null) {
                lines.merge(
                        new Term(name, "kept in reserve" + tier),
                        reserve.part() + " for " + SHOW.duration(reserve.time()),
                        TermChange::both);
            }
        }
    }

    private static String both(String first, String second) {
        return first + " + " + second;
    }

    private static String counted(Tiers tiers) {
        if (tiers.by() == Tiers.By.QUANTITY) {
            return "Copies sold";
        }
        return tiers.asset() == null ? "Each currency" : "Sales in " + tiers.asset();
    }
}
