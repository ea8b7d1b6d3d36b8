package prorata.intake.sheet;

import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import prorata.platform.table.Header;
import prorata.platform.table.Table;
import prorata.platform.value.Search;
import prorata.refusal.Refusal;

/**
 * The names that people give a column, matched without regard to case, accents, spacing or punctuation.
 *
 * @param tiers a later tier counts only in a header that has no name of an earlier one
 */
record Heading(String name, List<Set<String>> tiers) {
    private static final Pattern UNCOUNTED = Pattern.compile("[^\\p{L}\\p{N}%]");

    static Heading of(String name, String... synonyms) {
        return new Heading(name, List.of(Set.of(fold(name)))).orElse(synonyms);
    }

    /** With names that may also mean something else. */
    Heading orElse(String... names) {
        Set<String> tier = Stream.of(names).map(Heading::fold).collect(Collectors.toSet());
        return new Heading(name, Stream.concat(tiers.stream(), Stream.of(tier)).toList());
    }

    boolean matches(String cell) {
        String folded = fold(cell);
        return tiers.stream().anyMatch(tier -> tier.contains(folded));
    }

    /** Whether it is the name or a synonym, rather than a name that may mean something else. */
    boolean isSurely(String cell) {
        return tiers.get(0).contains(fold(cell)) || tiers.get(1).contains(fold(cell));
    }

    /** Its column, or {@link Header#NONE}. Two that could be meant are refused. */
    int in(Header header) {
        List<Integer> found = allIn(header.names());
        if (found.size() > 1) {
            throw Table.invalid("The columns " + quote(header, found) + " could each be the " + name
                    + ". Head just one " + Refusal.quote(name) + ", and the others otherwise.");
        }
        return found.isEmpty() ? Header.NONE : found.get(0);
    }

    /** The columns of the first tier that has any. */
    List<Integer> allIn(List<String> names) {
        List<String> folded = names.stream().map(Heading::fold).toList();
        return tiers.stream()
                .map(tier -> IntStream.range(0, folded.size())
                        .filter(column -> tier.contains(folded.get(column)))
                        .boxed()
                        .toList())
                .filter(found -> !found.isEmpty())
                .findFirst()
                .orElse(List.of());
    }

    static String quote(Header header, List<Integer> columns) {
        return columns.stream()
                .map(column -> Refusal.quote(nameOf(header, column)))
                .collect(Collectors.joining(", "));
    }

    static String nameOf(Header header, int column) {
        return header.row().cell(column).isEmpty()
                ? "#" + (column + 1)
                : header.row().cell(column);
    }

    static String fold(String text) {
        return UNCOUNTED.matcher(Search.fold(text)).replaceAll("");
    }
}
