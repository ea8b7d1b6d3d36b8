package prorata.intake.importing;

import com.fasterxml.jackson.annotation.JsonIgnore;
import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import prorata.intake.salesfile.FileOptions;
import prorata.intake.salesfile.GivenOptions;
import prorata.intake.salesfile.OptionHelp;
import prorata.money.Asset;
import prorata.platform.value.Name;
import prorata.refusal.Limits;
import prorata.refusal.Refusal;

/**
 * These are hashed for idempotency keys, so one that a release adds must be null when it is not given.
 *
 * @param rule for the rows that match no item. With none, they wait
 * @param feed the namespace of the rows' identities; by default the preset's name
 * @param names what to do with payees whose names differ only in case or spacing; by default they are faults
 * @param unknownSale what to do with a refund whose sale was never imported; by default it fails
 * @param ignore the columns that are no part of a row's identity
 * @param expect the net of the file's rows, by asset
 * @param given all of them by name, as they were written
 */
public record ImportOptions(
        @Nullable Name rule,
        @Nullable Name feed,
        @Nullable Names names,
        @Nullable UnknownSale unknownSale,
        FileOptions file,
        @Nullable List<String> ignore,
        @Nullable Repeats repeats,
        @Nullable SortedMap<String, BigDecimal> expect,
        @Nullable Warnings warnings,
        @Nullable ConversionOptions conversion,
        @Nullable Boolean summarise,
        @JsonIgnore SortedMap<String, List<String>> given) {
    private static final int MAX_ITEMS = 100;
    private static final int MAX_ITEM_COLUMNS = 10;

    /** Those that are not among the file's. */
    public static final List<OptionHelp> HELP = List.of(
            new OptionHelp(
                    "rule",
                    "NAME",
                    "The rule that splits each row; or with item, each row that matches none. Without it, rows are split by the catalogue, and those that match no item wait."),
            new OptionHelp(
                    "item",
                    "COLUMN",
                    "A column with the id or an alias of the item that was sold. Repeatable, and tried in order. Without rule, a preset supplies them."),
            new OptionHelp(
                    "summarise",
                    "true",
                    "Post one sale and one refund for each item or set of payees, month and channel, instead of one for each row."),
            new OptionHelp(
                    "feed",
                    "NAME",
                    "The namespace of ids, such as the shop's name. Required with id, unless a preset supplies it."),
            new OptionHelp("names", "merge|keep", "What to do with payees whose names differ only in case or spacing."),
            new OptionHelp(
                    "unknown_sale",
                    "fail|rule",
                    "Whether a refund whose sale was never imported fails, or is split by the rule."),
            new OptionHelp(
                    "ignore", "COLUMN", "A column that may change between exports, such as a status. Repeatable."),
            new OptionHelp(
                    "repeats",
                    "post|skip|fail",
                    "For a new row with the reference and amount of an earlier sale or refund. By default it is posted, with a warning."),
            new OptionHelp("warnings", "fail", "Refuse a file that has any warning."),
            new OptionHelp(
                    "convert_to",
                    "CODE",
                    "Post in this asset. Each other currency needs a rate, or the amount received."));

    /** Those whose name ends in an asset's code, such as {@code rate.EUR}. */
    public static final List<OptionHelp> HELP_BY_ASSET = List.of(
            new OptionHelp("expect", "AMOUNT", "The net of the rows in a currency. Another net refuses the file."),
            new OptionHelp("rate", "RATE", "What 1 of a currency is worth in the asset of convert_to."),
            new OptionHelp(
                    "received", "AMOUNT", "What arrived, in the asset of convert_to, for all the rows in a currency."));

    public enum Names {
        MERGE,
        KEEP
    }

    public enum UnknownSale {
        FAIL,
        RULE
    }

    public enum Repeats {
        POST,
        SKIP,
        FAIL
    }

    public enum Warnings {
        FAIL
    }

    /** Takes all that is left. */
    public static ImportOptions take(GivenOptions given) {
        SortedMap<String, List<String>> written = given.remaining();
        Name rule = given.read("rule", Name::new);
        Name feed = given.read("feed", Name::new);
        Names names = given.word("names", Names.class);
        UnknownSale unknownSale = given.word("unknown_sale", UnknownSale.class);
        List<String> ignore = given.all("ignore");
        Limits.count("ignore", ignore, 0, MAX_ITEMS);
        Repeats repeats = given.word("repeats", Repeats.class);
        SortedMap<String, BigDecimal> expect = byAsset(given, "expect");
        Warnings warnings = given.word("warnings", Warnings.class);
        boolean summarise = given.flag("summarise");
        List<String> item = given.all("item").stream().map(String::strip).toList();
        Limits.count("item", item, 0, MAX_ITEM_COLUMNS);
        FileOptions file = FileOptions.take(given, rule != null && item.isEmpty() ? null : item);
        ConversionOptions conversion = ConversionOptions.take(given, file.round());
        given.requireNoOthers();

        return new ImportOptions(
                rule,
                feed,
                names,
                unknownSale,
                file,
                ignore.isEmpty() ? null : ignore,
                repeats,
                expect.isEmpty() ? null : expect,
                warnings,
                conversion,
                summarise ? true : null,
                written);
    }

    boolean summarises() {
        return Boolean.TRUE.equals(summarise);
    }

    /** Whether fractions of a unit are carried, as they are by default in a conversion. */
    boolean carries() {
        return file.round() == FileOptions.Round.CARRY || (file.round() == null && conversion != null);
    }

    /** Takes the options such as rate.EUR and rate.GBP. */
    static SortedMap<String, BigDecimal> byAsset(GivenOptions given, String option) {
        SortedMap<String, BigDecimal> numbers = new TreeMap<>();
        given.withPrefix(option + ".").forEach((suffix, text) -> {
            String asset = suffix.value().toUpperCase(Locale.ROOT);
            if (!Asset.isCode(asset)) {
                throw Refusal.malformed("The option " + Refusal.quote(option + "." + suffix)
                        + " must end in an asset's code, as in " + option + ".USD.");
            }
            if (!text.matches("-?[0-9]{1,18}(\\.[0-9]{1,18})?")) {
                throw Refusal.malformed(option + "." + asset + ": " + Refusal.quote(text) + " is not a number such as"
                        + " 1234.56, with no thousands separator and up to 18 digits on each side of the point.");
            }
            if (numbers.put(asset, new BigDecimal(text)) != null) {
                throw Refusal.malformed("The option " + option + "." + asset + " is repeated; give it once.");
            }
        });
        Limits.count(option, numbers.keySet(), 0, MAX_ITEMS);
        return numbers;
    }
}
