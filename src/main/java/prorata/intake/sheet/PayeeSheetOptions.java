package prorata.intake.sheet;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import prorata.intake.salesfile.FileOptions;
import prorata.intake.salesfile.GivenOptions;
import prorata.intake.salesfile.OptionHelp;

public record PayeeSheetOptions(UnknownPayees unknown, SheetOptions file) {
    /** What becomes of a row whose payee the ledger does not have. */
    public enum UnknownPayees {
        FAIL,
        SKIP,
        ADD
    }

    public static final List<OptionHelp> HELP = Stream.concat(
                    Stream.of(new OptionHelp(
                            "unknown",
                            "WHAT",
                            "For a payee who is not in the ledger: fail (the default), skip or add.")),
                    FileOptions.HELP.stream()
                            .filter(option -> Set.of("encoding", "sheet").contains(option.name())))
            .toList();

    public static PayeeSheetOptions take(GivenOptions given) {
        PayeeSheetOptions options = new PayeeSheetOptions(
                requireNonNullElse(given.word("unknown", UnknownPayees.class), UnknownPayees.FAIL),
                SheetOptions.take(given));
        given.requireNoOthers();
        return options;
    }
}
