package prorata.intake.sheet;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import prorata.intake.sheet.SheetWarning.SheetWarningCode;

/** Gathers one warning of each kind, with its first few cases. */
final class SheetWarnings {
    private static final int CASES_NAMED = 10;

    private final Map<SheetWarningCode, Integer> counts = new EnumMap<>(SheetWarningCode.class);
    private final Map<SheetWarningCode, String> cases = new EnumMap<>(SheetWarningCode.class);

    void add(SheetWarningCode code, String example) {
        if (counts.merge(code, 1, Integer::sum) <= CASES_NAMED) {
            cases.merge(code, example, (earlier, next) -> earlier + ", " + next);
        }
    }

    List<SheetWarning> all() {
        List<SheetWarning> all = new ArrayList<>();
        counts.forEach((code, count) -> all.add(new SheetWarning(
                code,
                count,
                code.meaning() + ": " + cases.get(code)
                        + (count > CASES_NAMED ? " and " + (count - CASES_NAMED) + " more." : "."))));
        return all;
    }
}
