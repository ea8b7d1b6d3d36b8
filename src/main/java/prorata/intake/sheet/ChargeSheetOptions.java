package prorata.intake.sheet;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import prorata.intake.salesfile.FileOptions;
import prorata.intake.salesfile.FileOptions.DecimalMark;
import prorata.intake.salesfile.GivenOptions;
import prorata.intake.salesfile.OptionHelp;
import prorata.platform.value.Name;

/**
 * @param to for the rows that do not say who is repaid
 * @param asset for the rows that have no currency
 */
public record ChargeSheetOptions(
        @Nullable Name to, @Nullable String asset, @Nullable DecimalMark decimal, Repeats repeats, SheetOptions file) {
    /** What becomes of a row that has been entered before. */
    public enum Repeats {
        FAIL,
        SKIP,
        POST
    }

    public static final List<OptionHelp> HELP = Stream.concat(
                    Stream.of(
                            new OptionHelp("to", "PAYEE", "Who is repaid, for rows that do not say."),
                            new OptionHelp("asset", "CODE", "The currency of rows that have none."),
                            new OptionHelp(
                                    "repeats",
                                    "WHAT",
                                    "For a row that was entered before: fail (the default), skip or post.")),
                    FileOptions.HELP.stream()
                            .filter(option ->
                                    Set.of("decimal", "encoding", "sheet").contains(option.name())))
            .toList();

    public static ChargeSheetOptions take(GivenOptions given) {
        ChargeSheetOptions options = new ChargeSheetOptions(
                given.read("to", Name::new),
                given.text("asset"),
                given.word("decimal", DecimalMark.class),
                requireNonNullElse(given.word("repeats", Repeats.class), Repeats.FAIL),
                SheetOptions.take(given));
        given.requireNoOthers();
        return options;
    }
}
