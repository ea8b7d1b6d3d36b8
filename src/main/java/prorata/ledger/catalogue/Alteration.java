package prorata.ledger.catalogue;

import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import prorata.platform.value.Name;

/** One thing that a change does to an item, in words for people. Null means that there is none. */
public record Alteration(
        String what, @Nullable String before, @Nullable String after) {
    public static List<Alteration> of(Difference difference) {
        return Stream.of(
                        of(difference, "Splits", item -> item.splits().describe()),
                        of(difference, "Title", Item::title),
                        of(difference, "Release", Item::group),
                        of(difference, "Aliases", Alteration::aliases))
                .filter(alteration -> !Objects.equals(alteration.before, alteration.after))
                .toList();
    }

    private static Alteration of(Difference difference, String what, Function<Item, @Nullable String> part) {
        return new Alteration(
                what,
                difference.before() == null ? null : part.apply(difference.before()),
                part.apply(difference.after()));
    }

    private static @Nullable String aliases(Item item) {
        return item.identifiers().size() == 1
                ? null
                : item.identifiers().stream().skip(1).map(Name::value).collect(Collectors.joining(", "));
    }
}
