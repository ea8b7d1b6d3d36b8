package prorata.ledger.deal;

import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import prorata.platform.value.Words;
import prorata.refusal.Refusal;

/** The earnings that a deal applies to. */
record Cover(Kind kind, Set<String> names) {
    static final Cover EVERYTHING = new Cover(Kind.EVERYTHING, Set.of());

    /** The most specific first. */
    enum Kind {
        ITEMS,
        GROUPS,
        RULES,
        EVERYTHING
    }

    static Cover of(Kind kind, List<String> names) {
        return new Cover(kind, Collections.unmodifiableSet(new LinkedHashSet<>(names)));
    }

    boolean includes(Source source) {
        return switch (kind) {
            case ITEMS -> source.item() != null && names.contains(source.item());
            case GROUPS -> source.group() != null && names.contains(source.group());
            case RULES -> source.rule() != null && names.contains(source.rule());
            case EVERYTHING -> true;
        };
    }

    /** Describes the earnings to which both have an equal right, if there are any. */
    Optional<String> tieWith(Cover other) {
        if (kind != other.kind) {
            return Optional.empty();
        }
        return kind == Kind.EVERYTHING
                ? Optional.of(describe())
                : names.stream()
                        .filter(other.names::contains)
                        .findFirst()
                        .map(name -> of(kind, List.of(name)).describe());
    }

    @Nullable
    List<String> namesIf(Kind wanted) {
        return kind == wanted ? List.copyOf(names) : null;
    }

    String describe() {
        return kind == Kind.EVERYTHING
                ? "all earnings"
                : Words.of(kind) + " "
                        + names.stream().limit(3).map(Refusal::quote).collect(Collectors.joining(", "))
                        + (names.size() > 3 ? " and " + (names.size() - 3) + " more" : "");
    }
}
