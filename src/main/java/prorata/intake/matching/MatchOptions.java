package prorata.intake.matching;

import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import prorata.intake.salesfile.FileOptions;
import prorata.intake.salesfile.GivenOptions;
import prorata.intake.salesfile.OptionHelp;
import prorata.platform.value.Name;
import prorata.platform.value.Times;
import prorata.refusal.Refusal;

/**
 * Which distributions are reported if the file lacks them. By default they are those of any rule, on the days that the
 * file covers; or of all time, if it has no dates.
 *
 * @param to the first {@code occurred_at} that is too late
 */
public record MatchOptions(
        @Nullable Name rule,
        @Nullable Instant from,
        @Nullable Instant to,
        FileOptions file) {
    /** Those that are not among the file's. */
    static final List<OptionHelp> HELP = List.of(
            new OptionHelp(
                    "from",
                    "TIME",
                    "Report the distributions that the file lacks from this time; by default from its first day."),
            new OptionHelp("to", "TIME", "Report them only before this time; by default to the end of its last day."),
            new OptionHelp("rule", "NAME", "Report only those of this rule."));

    public MatchOptions {
        if (from != null && to != null && !from.isBefore(to)) {
            throw Refusal.malformed("from must be before to.");
        }
    }

    /** Takes all that is left. */
    public static MatchOptions take(GivenOptions given) {
        MatchOptions options = new MatchOptions(
                given.read("rule", Name::new),
                given.read("from", Times::parseParameter),
                given.read("to", Times::parseParameter),
                FileOptions.take(given));
        // These make no difference here, but are allowed so that an import's query can be used as it is.
        given.ignore("feed", "names", "unknown_sale", "repeats", "wait");
        given.all("ignore");
        given.requireNoOthers();
        return options;
    }
}
