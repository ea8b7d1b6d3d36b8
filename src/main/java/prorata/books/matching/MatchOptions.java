package prorata.books.matching;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import prorata.books.salesfile.FileOptions;
import prorata.books.salesfile.GivenOptions;
import prorata.platform.value.Name;
import prorata.platform.value.Times;
import prorata.refusal.Refusal;

/**
 * Which distributions are reported if the file lacks them. By default they are those of any rule, on the days that the
 * file covers; or of all time, if it has no dates.
 *
 * @param to the first {@code occurred_at} that is too late
 * @param fileName only for people to know the report by
 */
public record MatchOptions(
        @Nullable Name rule,
        @Nullable Instant from,
        @Nullable Instant to,
        @Nullable String fileName,
        FileOptions file) {
    public MatchOptions {
        if (from != null && to != null && !from.isBefore(to)) {
            throw Refusal.malformed("from must be before to.");
        }
    }

    public static MatchOptions parse(Map<String, List<String>> options) {
        return take(new GivenOptions(options));
    }

    /** Takes all that is left. */
    static MatchOptions take(GivenOptions given) {
        MatchOptions options = new MatchOptions(
                given.read("rule", Name::new),
                given.read("from", Times::parseParameter),
                given.read("to", Times::parseParameter),
                given.text("file_name"),
                FileOptions.take(given));
        // These make no difference here, but are allowed so that an import's query can be used as it is.
        Stream.of("feed", "names", "unknown_sale", "wait").forEach(given::text);
        given.requireNoOthers();
        return options;
    }
}
