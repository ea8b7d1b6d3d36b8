package prorata.intake.importing;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import prorata.platform.store.View;

/** Tells the new rows that may be repeats from the many that cannot be, by what the ledger has under their reference. */
final class ReferencesInUse {
    private static final int REMEMBERED = 20_000;

    /** @param latest of the imported rows with it; null if there are none */
    private record Use(boolean byHand, @Nullable Instant latest) {
        static final Use NONE = new Use(false, null);
    }

    private final Map<String, Use> uses = new HashMap<>();
    private final Collection<Summaries.Span> summed;

    ReferencesInUse(Collection<Summaries.Span> summed) {
        this.summed = summed;
    }

    /** Call it before asking about these rows. */
    void lookUp(View view, List<StagedRow> rows) {
        if (uses.size() >= REMEMBERED) {
            uses.clear();
        }
        Set<String> unknown = rows.stream()
                .map(StagedRow::reference)
                .filter(reference -> reference != null && !uses.containsKey(reference))
                .collect(Collectors.toSet());
        unknown.forEach(reference -> uses.put(reference, Use.NONE));
        inUse(view, unknown).forEach(reference -> uses.put(reference, useOf(view, reference)));
    }

    boolean mayRepeat(String reference, @Nullable Instant time) {
        Use use = requireNonNull(uses.get(reference));
        if (use.byHand() || time == null) {
            return use.byHand();
        }
        for (Summaries.Span span : summed) {
            if (span.covers(time)) {
                return true;
            }
        }
        return use.latest() != null && !time.isAfter(use.latest());
    }

    /** It looks at one row for each reference, however many share it. */
    private static List<String> inUse(View view, Set<String> references) {
        if (references.isEmpty()) {
            return List.of();
        }
        // Repeating one up to a power of two keeps the number of distinct statements small.
        Object[] padded = Arrays.copyOf(references.toArray(), Integer.highestOneBit(references.size() * 2 - 1));
        Arrays.fill(padded, references.size(), padded.length, padded[0]);
        return view.list(
                "SELECT DISTINCT column1 FROM (VALUES (?)" + ",(?)".repeat(padded.length - 1) + ") AS given"
                        + " WHERE (SELECT 1 FROM entries e WHERE e.reference = column1 LIMIT 1) = 1"
                        + " OR (SELECT 1 FROM import_lines l WHERE l.reference = column1 LIMIT 1) = 1",
                row -> row.text("column1"),
                padded);
    }

    private static Use useOf(View view, String reference) {
        return view.one(
                        """
                        SELECT (SELECT 1 FROM entries e WHERE e.reference = ? AND e.kind IN ('distribution', 'clawback')
                                AND NOT EXISTS (SELECT 1 FROM import_entries n WHERE n.entry_id = e.id) LIMIT 1) AS by_hand,
                            MAX(occurred_at) AS latest
                        FROM (SELECT occurred_at FROM entries WHERE reference = ? AND kind IN ('distribution', 'clawback')
                            UNION ALL SELECT occurred_at FROM import_lines WHERE reference = ?) times""",
                        row -> new Use(row.numberOrNull("by_hand") != null, row.timeOrNull("latest")),
                        reference,
                        reference,
                        reference)
                .orElseThrow();
    }
}
