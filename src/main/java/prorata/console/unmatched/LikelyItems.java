package prorata.console.unmatched;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;
import prorata.intake.importing.Unmatched;
import prorata.ledger.catalogue.Catalogue;
import prorata.ledger.catalogue.Item;
import prorata.ledger.catalogue.ItemKey;
import prorata.platform.store.Paging;
import prorata.platform.store.Store;
import prorata.platform.value.Search;

/** Finds the items that an unmatched identifier may mean. A few searches bring up candidates, and likeness orders them. */
@Component
class LikelyItems {
    private static final int SHOWN = 10;
    private static final Paging CANDIDATES = Paging.first(100);
    private static final int WORDS_SEARCHED = 3;
    private static final int SHORTEST_CLUE = 3;
    /** A label's identifiers are all much alike, so a title says more. */
    private static final int TITLE_WEIGHT = 3;

    private static final double RELATED_TITLES = 0.3;

    private final Store store;
    private final Catalogue catalogue;

    LikelyItems(Store store, Catalogue catalogue) {
        this.store = store;
        this.catalogue = catalogue;
    }

    /** @param search what the user looks for, in place of the identifier's own clues */
    List<Item> of(Unmatched unmatched, @Nullable String search) {
        return (search == null ? clues(unmatched) : Stream.of(search))
                        .flatMap(clue ->
                                store.read(view -> catalogue.list(view, clue, null, CANDIDATES)).data().stream())
                        .filter(item -> search != null || !isAnotherWork(unmatched, item))
                        .collect(Collectors.toMap(
                                item -> item, item -> likeness(unmatched, item), (first, again) -> first))
                        .entrySet()
                        .stream()
                        .sorted(Map.Entry.<Item, Double>comparingByValue()
                                .reversed()
                                .thenComparing(scored -> scored.getKey().id()))
                        .limit(SHOWN)
                        .map(Map.Entry::getKey)
                        .toList();
    }

    /** The title, the same without "(Remix)" or "- Live", its longest words, and the ends of the identifier, of which a slip spoils one. */
    private static Stream<String> clues(Unmatched unmatched) {
        String title = titleOf(unmatched);
        String key = ItemKey.of(unmatched.identifier()).value();
        int[] letters = key.codePoints().toArray();
        int half = letters.length / 2;
        return Stream.concat(
                        Stream.of(title, title.replaceFirst("\\s*(?:[(\\[]| - ).*", "")),
                        Stream.concat(
                                        Stream.of(title.split("[^\\p{L}\\p{N}]+"))
                                                .sorted(Comparator.comparing(String::length)
                                                        .reversed())
                                                .limit(WORDS_SEARCHED),
                                        Stream.of(
                                                new String(letters, 0, Math.max(0, letters.length - 2)),
                                                new String(letters, half, letters.length - half)))
                                .filter(part -> part.length() >= SHORTEST_CLUE))
                .filter(clue -> !clue.isEmpty())
                .distinct();
    }

    /** A new track's ISRC is next to those of its neighbours, and offering them would invite paying the wrong people. */
    private static boolean isAnotherWork(Unmatched unmatched, Item item) {
        return unmatched.title() != null
                && item.title() != null
                && likeness(unmatched.title(), item.title()) < RELATED_TITLES;
    }

    private static double likeness(Unmatched unmatched, Item item) {
        double ofIdentifier = item.identifiers().stream()
                .mapToDouble(identifier -> likeness(unmatched.identifier(), identifier.value()))
                .max()
                .orElseThrow();
        return ofIdentifier
                + TITLE_WEIGHT
                        * likeness(
                                titleOf(unmatched),
                                Objects.requireNonNullElse(
                                        item.title(), item.id().value()));
    }

    /** From 0 to 1: the part of their pairs of neighbouring letters that they share. */
    private static double likeness(String one, String other) {
        Set<String> ours = pairs(one);
        Set<String> theirs = pairs(other);
        return 2.0 * ours.stream().filter(theirs::contains).count() / (ours.size() + theirs.size());
    }

    private static Set<String> pairs(String text) {
        String letters = " " + Search.fold(text).replaceAll("[^\\p{L}\\p{N}]", "") + " ";
        return IntStream.range(1, letters.length())
                .mapToObj(end -> letters.substring(end - 1, end + 1))
                .collect(Collectors.toSet());
    }

    /** Some files know an item by its title alone. */
    private static String titleOf(Unmatched unmatched) {
        return Objects.requireNonNullElse(unmatched.title(), unmatched.identifier());
    }
}
