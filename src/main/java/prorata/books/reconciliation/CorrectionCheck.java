package prorata.books.reconciliation;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import prorata.ledger.journal.EntryKind;
import prorata.platform.json.Json;

/**
 * A correction only moves money between the payees of one sale or refund. Something restated is split in full, and while
 * no refund has touched it, each payee has exactly their new part of it.
 */
final class CorrectionCheck {
    private record Kept(
            String payee, long units, String kind, @Nullable String role) {}

    private final Run run;
    private final MergeCheck merges;

    CorrectionCheck(Run run, MergeCheck merges) {
        this.run = run;
        this.merges = merges;
    }

    void examine(Stretch stretch) {
        Set<EntryKind> kinds = Set.of(EntryKind.CORRECTION);
        stretch.eachRecord("corrections", "corrects", kinds, (entry, correction) -> {
            if (correction.number("corrects") != entry.subject() || entry.sumOfParts() != 0) {
                run.found(
                        Check.CORRECTIONS,
                        "The " + entry + " is of another sale than its record says, or its parts do not sum to zero.");
            }
        });
        stretch.eachSubject(stretch.of(kinds), "restated", "rule_id", (entry, restated) -> {});
        Map<Long, Map<String, Long>> moved = new HashMap<>();
        stretch.range()
                .each(
                        stretch.view(),
                        "SELECT c.corrects, g.payee, g.amount FROM corrections c JOIN earnings g ON g.entry_id = c.id WHERE c.corrects > ? AND c.corrects <= ?",
                        row -> moved.computeIfAbsent(row.number("corrects"), first -> new HashMap<>())
                                .merge(row.text("payee"), row.number("amount"), Long::sum));
        // A merge since the run began would make one payee look like two.
        boolean knowsAllNames = !stretch.view().exists("SELECT 1 FROM merges WHERE last_entry >= ?", run.head());
        stretch.join(
                "restated",
                """
                SELECT s.id, s.parts, CASE WHEN EXISTS (SELECT 1 FROM clawbacks c WHERE c.distribution_id = s.id)
                    OR EXISTS (SELECT 1 FROM reversals r WHERE r.original = s.id) THEN 1 ELSE 0 END AS refunded
                FROM restated s WHERE s.id > ? AND s.id <= ?""",
                (entry, row) -> examine(
                        entry,
                        List.of(Json.stored(row.text("parts"), Kept[].class)),
                        moved.getOrDefault(entry.id(), Map.of()),
                        knowsAllNames && !row.flag("refunded")));
    }

    private void examine(Booked entry, List<Kept> parts, Map<String, Long> moved, boolean isWhole) {
        long sign = entry.kind() == EntryKind.DISTRIBUTION ? 1 : -1;
        Map<String, Long> excess = new TreeMap<>();
        entry.parts()
                .forEach(part -> excess.merge(merges.holderAt(part.payee(), run.head()), part.amount(), Long::sum));
        moved.forEach((payee, units) -> excess.merge(merges.holderAt(payee, run.head()), units, Long::sum));
        parts.forEach(part -> excess.merge(merges.holderAt(part.payee(), run.head()), -sign * part.units(), Long::sum));
        if (excess.values().stream().mapToLong(Long::longValue).sum() != 0
                || (isWhole && excess.values().stream().anyMatch(units -> units != 0))) {
            run.found(
                    Check.CORRECTIONS,
                    "The corrections of " + entry + " do not leave its payees with the parts that it was restated to.");
        }
    }
}
