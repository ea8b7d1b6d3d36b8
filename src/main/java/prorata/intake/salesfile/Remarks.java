package prorata.intake.salesfile;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import prorata.refusal.Refusal;

/** Counts the rows that are passed over, by reason. */
final class Remarks {
    private static final int MAX_REASONS = 30;

    private final Map<String, Remark> byReason = new LinkedHashMap<>();

    void add(long row, String reason) {
        byReason.merge(
                reason, new Remark(reason, 1, row), (old, more) -> new Remark(reason, old.rows() + 1, old.firstRow()));
    }

    /** A column may have any number of values, so past a limit they share one reason. */
    void addFilteredOut(long row, String column, String value) {
        String reason = column + " is " + (value.isEmpty() ? "empty" : Refusal.quote(value));
        add(
                row,
                byReason.size() < MAX_REASONS || byReason.containsKey(reason)
                        ? reason
                        : column + " has some other value");
    }

    List<Remark> all() {
        return List.copyOf(byReason.values());
    }
}
