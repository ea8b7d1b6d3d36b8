package prorata.platform.table;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** In Excel's formats a date is a number whose style shows it as one. This knows which styles do. */
final class NumberStyles {
    private static final int MAX_LISTED = 70_000;
    private static final Pattern BUILT_IN_DATE = Pattern.compile("1[4-9]|2[0-27-9]|3[0-6]|4[5-7]|5[0-8]");
    private static final Pattern LITERALS = Pattern.compile("\"[^\"]*+\"|\\[[^\\[\\]]*+]|[\\\\_*].|(?i:General)");
    private static final Pattern DATE_FIELD = Pattern.compile("[dmyhsDMYHS]");

    private final Map<Integer, Boolean> dateFormats = new HashMap<>();
    private final List<Boolean> dateStyles = new ArrayList<>();
    private LocalDate dayZero = SheetCell.USUAL_DAY_ZERO;

    void countDaysFrom1904() {
        dayZero = SheetCell.MAC_DAY_ZERO;
    }

    void defineFormat(int format, String code) {
        dateFormats.put(
                format,
                DATE_FIELD.matcher(LITERALS.matcher(code).replaceAll("")).find());
        Sheet.requireAtMost(MAX_LISTED, dateFormats.size(), "formats");
    }

    /** Styles are numbered in the order of these calls. */
    void addStyle(String format) {
        dateStyles.add(dateFormats.getOrDefault(
                Integer.valueOf("0" + format), BUILT_IN_DATE.matcher(format).matches()));
        Sheet.requireAtMost(MAX_LISTED, dateStyles.size(), "styles");
    }

    SheetCell show(String stored, int style) {
        return style >= 0 && style < dateStyles.size() && dateStyles.get(style)
                ? SheetCell.ofDays(stored, dayZero)
                : SheetCell.ofNumber(stored);
    }
}
