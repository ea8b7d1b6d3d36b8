package prorata.intake.sheet;

import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import prorata.intake.salesfile.FileOptions;
import prorata.intake.salesfile.GivenOptions;
import prorata.intake.salesfile.OptionHelp;
import prorata.platform.value.Name;
import prorata.platform.value.Times;

/** @param rest who gets what each item's shares leave of 100% */
public record SplitSheetOptions(
        @Nullable Name rest, @Nullable Instant restateFrom, SheetOptions file) {
    public static final List<OptionHelp> HELP = Stream.concat(
                    Stream.of(
                            new OptionHelp("rest", "PAYEE", "Who gets what each item's shares leave of 100%."),
                            new OptionHelp("restate_from", "DATE", "Also correct the sales that occurred since then.")),
                    FileOptions.HELP.stream()
                            .filter(option -> Set.of("encoding", "sheet").contains(option.name())))
            .toList();

    /** From a form or the command line, as they were typed. */
    public static SplitSheetOptions of(
            @Nullable String rest, @Nullable String restateFrom, @Nullable String encoding, @Nullable String sheet) {
        Map<String, List<String>> given = new HashMap<>();
        given.put("rest", Stream.ofNullable(rest).toList());
        given.put("restate_from", Stream.ofNullable(restateFrom).toList());
        given.put("encoding", Stream.ofNullable(encoding).toList());
        given.put("sheet", Stream.ofNullable(sheet).toList());
        return take(new GivenOptions(given));
    }

    static SplitSheetOptions take(GivenOptions given) {
        SplitSheetOptions options = new SplitSheetOptions(
                given.read("rest", Name::new),
                given.read("restate_from", Times::parseParameter),
                SheetOptions.take(given));
        given.requireNoOthers();
        return options;
    }
}
