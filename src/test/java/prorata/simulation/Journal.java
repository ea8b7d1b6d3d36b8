package prorata.simulation;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** What counts towards tiers, in order of posting, and what calls for going through it again. */
final class Journal {
    /**
     * That many more units of an entry stand.
     *
     * @param by the entry itself where it is posted; the refund of a sale, also for its reversal; otherwise null
     */
    record Line(Divided entry, Divided by, long units) {}

    final List<Line> lines = new ArrayList<>();
    /** The versions, catalogue changes and undone imports whose restatements have yet to run. */
    final List<Thing> causes = new ArrayList<>();

    Totals totals = new Totals();

    /** By rule, the id of the last entry that was split at a step. */
    private final Map<String, Long> lastCrossings = new HashMap<>();

    private Sale lastCrossing;

    /** The last sale that was split at a step, once. Otherwise null. */
    Sale takeLastCrossing() {
        Sale sale = lastCrossing;
        lastCrossing = null;
        return sale;
    }

    /** Whether a later entry was split at a step of the rule, and so depends on whether this one counts towards it. */
    boolean precedesACrossing(Divided entry, String rule) {
        return !entry.undone && Long.parseLong(entry.id) < lastCrossings.getOrDefault(rule, 0L);
    }

    void add(Divided entry, Divided by, long units) {
        if (by == entry) {
            entry.rule = entry.basis.version().name;
            if (entry.basis.crossesAStep()) {
                lastCrossings.put(entry.rule, Long.parseLong(entry.id));
                lastCrossing = entry instanceof Sale sale ? sale : null;
            }
        }
        lines.add(new Line(entry, by, units));
        totals.count(entry, units);
    }
}
