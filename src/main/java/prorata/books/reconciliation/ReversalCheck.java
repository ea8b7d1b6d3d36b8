package prorata.books.reconciliation;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import prorata.ledger.journal.EntryKind;
import prorata.platform.store.Row;
import prorata.platform.value.Words;
import prorata.refusal.Refusal;

/** A reversal or an undo gives each payee exactly the opposite of what its original did. */
final class ReversalCheck {
    private static final Set<EntryKind> KINDS = Set.of(EntryKind.CLAWBACK_REVERSAL, EntryKind.UNDO);

    private final Run run;

    private record OriginalPart(long entry, String nameInSale, long amount) {}

    ReversalCheck(Run run) {
        this.run = run;
    }

    void examine(Stretch stretch) {
        Map<Long, Long> salesChanged = new HashMap<>();
        stretch.eachRecord("reversals", "original, distribution_id", KINDS, (entry, reversal) -> {
            salesChanged.put(entry.id(), requireNonNullElse(reversal.numberOrNull("distribution_id"), 0L));
            if (reversal.number("original") != entry.subject()) {
                run.found(Check.REVERSALS, "The " + entry + " takes back another entry than its record says.");
            }
        });
        List<Booked> entries = stretch.of(KINDS);
        stretch.eachSubject(
                entries,
                "entries",
                "kind, subject, occurred_at",
                (entry, original) -> compareWithOriginal(entry, original, salesChanged.getOrDefault(entry.id(), 0L)));

        Map<Long, List<OriginalPart>> originals = stretch
                .view()
                .listIn(
                        "SELECT entry_id, COALESCE(formerly, payee) AS name, amount FROM earnings WHERE entry_id IN (?)",
                        row -> new OriginalPart(row.number("entry_id"), row.text("name"), row.number("amount")),
                        entries.stream().map(Booked::subject).toList())
                .stream()
                .collect(Collectors.groupingBy(OriginalPart::entry));
        // A sale's undo takes back what its payees have, which corrections may have moved between the names of one.
        stretch.view()
                .listIn(
                        "SELECT c.corrects, COALESCE(g.formerly, g.payee) AS name, g.amount FROM corrections c JOIN earnings g ON g.entry_id = c.id"
                                + " WHERE c.corrects IN (?) AND EXISTS (SELECT 1 FROM distributions d WHERE d.id = c.corrects)",
                        row -> new OriginalPart(row.number("corrects"), row.text("name"), row.number("amount")),
                        entries.stream().map(Booked::subject).toList())
                .forEach(part -> originals
                        .computeIfAbsent(part.entry(), first -> new ArrayList<>())
                        .add(part));
        entries.forEach(entry -> compareParts(entry, originals.getOrDefault(entry.subject(), List.of())));
    }

    private void compareWithOriginal(Booked entry, Row original, long saleChanged) {
        EntryKind kind = original.word("kind", EntryKind.class);
        boolean undo = entry.kind() == EntryKind.UNDO;
        long sale = kind == EntryKind.DISTRIBUTION
                ? entry.subject()
                : requireNonNullElse(original.numberOrNull("subject"), 0L);
        if (kind != EntryKind.CLAWBACK && !(undo && kind == EntryKind.DISTRIBUTION)) {
            run.found(Check.REVERSALS, "The " + entry + " takes back a " + Words.of(kind) + ", which it cannot.");
        } else if (sale != saleChanged) {
            run.found(Check.REVERSALS, "The " + entry + " names another distribution than its original does.");
        } else if (undo
                && !original.time("occurred_at").equals(entry.entry().origin().occurredAt())) {
            run.found(Check.REVERSALS, "The " + entry + " is not dated as its original is.");
        }
    }

    private void compareParts(Booked entry, List<OriginalPart> original) {
        Map<String, Long> left = new TreeMap<>();
        original.forEach(part -> left.merge(part.nameInSale(), part.amount(), Long::sum));
        entry.parts().forEach(part -> left.merge(part.nameInSale(), part.amount(), Long::sum));
        left.forEach((name, units) -> {
            if (units != 0) {
                run.found(
                        Check.REVERSALS,
                        "The " + entry + " does not cancel the part of " + Refusal.quote(name) + " in entry "
                                + entry.subject() + ".");
            }
        });
    }
}
