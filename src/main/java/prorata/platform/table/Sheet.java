package prorata.platform.table;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import prorata.refusal.Refusal;

/** One sheet of a workbook of any format. */
record Sheet(String name, boolean hidden, RowSource rows) {
    static final int MAX_IN_A_WORKBOOK = 100;
    private static final int MAX_NAME_LENGTH = 255;

    Sheet {
        name = brief(name);
    }

    /** The rows of the sheet of that name, or else of all that are not hidden. */
    static Map<String, RowSource> choose(List<Sheet> sheets, @Nullable String name) {
        if (sheets.isEmpty()) {
            throw unreadable("it has no sheet of cells");
        }
        Map<String, RowSource> chosen = new LinkedHashMap<>();
        for (Sheet sheet : sheets) {
            if (name == null ? !sheet.hidden() : sheet.name().equalsIgnoreCase(name)) {
                chosen.put(sheet.name(), sheet.rows());
            }
        }
        if (chosen.isEmpty()) {
            throw Table.invalid("The option sheet must be one of "
                    + sheets.stream().map(sheet -> Refusal.quote(sheet.name())).toList() + ".");
        }
        return chosen;
    }

    static String brief(String name) {
        return name.substring(0, Math.min(name.length(), MAX_NAME_LENGTH));
    }

    static void requireAtMost(int most, long count, String things) {
        if (count > most) {
            throw unreadable("it has more than " + most + " " + things);
        }
    }

    static Refusal unreadable(String cause) {
        return Table.invalid("The workbook cannot be read: " + cause + ". Save it again, as .xlsx or CSV.");
    }

    static Refusal encrypted() {
        return Table.invalid("The workbook is encrypted. Open it, and save it without a password or as CSV.");
    }
}
