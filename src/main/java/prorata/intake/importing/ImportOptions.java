package prorata.intake.importing;

import java.util.List;
import org.jspecify.annotations.Nullable;
import prorata.intake.salesfile.FileOptions;
import prorata.intake.salesfile.GivenOptions;
import prorata.intake.salesfile.OptionHelp;
import prorata.platform.value.Name;
import prorata.refusal.Refusal;

/**
 * @param feed the namespace of the rows' identities; by default the preset's name
 * @param names what to do with payees whose names differ only in case; by default they are faults
 * @param unknownSale what to do with a refund whose sale was never imported; by default it fails
 */
public record ImportOptions(
        Name rule,
        @Nullable Name feed,
        @Nullable Names names,
        @Nullable UnknownSale unknownSale,
        FileOptions file) {
    /** Those that are not among the file's. */
    public static final List<OptionHelp> HELP = List.of(
            new OptionHelp("rule", "NAME", "The rule that splits each row. Required."),
            new OptionHelp(
                    "feed",
                    "NAME",
                    "The namespace of ids, such as the shop's name. Required with id, unless a preset supplies it."),
            new OptionHelp("names", "merge|keep", "What to do with payees whose names differ only in case."),
            new OptionHelp(
                    "unknown_sale",
                    "fail|rule",
                    "Whether a refund whose sale was never imported fails, or is split by the rule."));

    public enum Names {
        MERGE,
        KEEP
    }

    public enum UnknownSale {
        FAIL,
        RULE
    }

    /** Takes all that is left. */
    public static ImportOptions take(GivenOptions given) {
        Name rule = given.read("rule", Name::new);
        Name feed = given.read("feed", Name::new);
        Names names = given.word("names", Names.class);
        UnknownSale unknownSale = given.word("unknown_sale", UnknownSale.class);
        FileOptions file = FileOptions.take(given);
        given.requireNoOthers();
        if (rule == null) {
            throw Refusal.malformed("The option rule is required: the name of the rule that splits each row.");
        }
        return new ImportOptions(rule, feed, names, unknownSale, file);
    }
}
