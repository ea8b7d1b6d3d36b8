package prorata.intake.importing;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import prorata.platform.value.Id;
import prorata.platform.value.Name;

/**
 * The options of a feed's last import, to offer for its next. Those that belong to one file are left out.
 *
 * @param feed null for the imports that have none
 */
public record FeedChoices(
        @Nullable Name feed, Id lastImport, @Nullable String preset, SortedMap<String, List<String>> options) {
    private static final Pattern OF_ONE_FILE = Pattern.compile("file_name|period|(?:expect|rate|received)\\..*");

    static FeedChoices of(StoredImport last) {
        SortedMap<String, List<String>> options =
                new TreeMap<>(requireNonNull(last.plan().options()));
        options.keySet().removeIf(OF_ONE_FILE.asMatchPredicate());
        return new FeedChoices(last.plan().feed(), last.id(), last.plan().preset(), options);
    }
}
