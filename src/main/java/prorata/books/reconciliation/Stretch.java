package prorata.books.reconciliation;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import prorata.ledger.journal.Account;
import prorata.ledger.journal.Entry;
import prorata.ledger.journal.EntryKind;
import prorata.ledger.journal.Origin;
import prorata.platform.store.Row;
import prorata.platform.store.View;
import prorata.platform.value.Name;
import prorata.platform.value.Words;
import prorata.refusal.Refusal;

/** The entries of one range of ids, as one read sees them. */
final class Stretch {
    static final List<Range.Quota> QUOTAS = List.of(
            new Range.Quota("entries", "id", 1000),
            new Range.Quota("postings", "entry_id", 5000),
            new Range.Quota("earnings", "entry_id", 5000),
            new Range.Quota("clawbacks", "distribution_id", 1000),
            new Range.Quota("corrections", "corrects", 500),
            new Range.Quota("credit_spends", "distribution_id", 2000));

    private final Run run;
    private final View view;
    private final Range range;
    private final Map<Long, Booked> entries = new LinkedHashMap<>();
    private final Set<EntryKind> kinds = EnumSet.noneOf(EntryKind.class);

    Stretch(Run run, View view, Range range) {
        this.run = run;
        this.view = view;
        this.range = range;
        Map<String, Name> principals = new HashMap<>();
        range.each(view, "SELECT * FROM entries WHERE id > ? AND id <= ? ORDER BY id", row -> {
            Entry entry = readEntry(row, principals.computeIfAbsent(row.text("principal"), Name::new));
            entries.put(entry.id().value(), new Booked(entry, new ArrayList<>(), new ArrayList<>()));
            kinds.add(entry.kind());
        });
        join("earnings", """
                SELECT entry_id AS id, payee, formerly, asset, amount, clawed_back, occurred_at, due_at, settled_in, drawn FROM earnings
                WHERE entry_id > ? AND entry_id <= ? ORDER BY entry_id, position""", (entry, row) -> entry.parts().add(readPart(row)));
    }

    View view() {
        return view;
    }

    Range range() {
        return range;
    }

    Collection<Booked> entries() {
        return entries.values();
    }

    List<Booked> of(Set<EntryKind> wanted) {
        return Collections.disjoint(kinds, wanted)
                ? List.of()
                : entries.values().stream()
                        .filter(entry -> wanted.contains(entry.kind()))
                        .toList();
    }

    /** Pairs each row of a query over this range with the entry that its {@code id} names. */
    void join(String table, String sql, BiConsumer<Booked, Row> action) {
        range.each(view, sql, row -> {
            Booked entry = entries.get(row.number("id"));
            if (entry == null) {
                run.found(
                        Check.LINKS,
                        "A row of " + table + " belongs to entry " + row.number("id") + ", which is missing.");
            } else {
                action.accept(entry, row);
            }
        });
    }

    /** For a table that has a row under the id of each entry of some kinds, and no others. */
    void eachRecord(String table, String columns, Set<EntryKind> recorded, BiConsumer<Booked, Row> action) {
        Set<Long> seen = new HashSet<>();
        join(table, "SELECT id, " + columns + " FROM " + table + " WHERE id > ? AND id <= ?", (entry, row) -> {
            if (recorded.contains(entry.kind())) {
                seen.add(entry.id());
                action.accept(entry, row);
            } else {
                run.found(Check.LINKS, "A row of " + table + " belongs to " + entry + ", which should have none.");
            }
        });
        of(recorded).stream()
                .filter(entry -> !seen.contains(entry.id()))
                .forEach(entry -> run.found(Check.LINKS, "The " + entry + " has no row in " + table + "."));
    }

    /** Pairs each of some entries with the row of a table that its subject names. */
    void eachSubject(List<Booked> about, String table, String columns, BiConsumer<Booked, Row> action) {
        Map<Long, List<Booked>> waiting =
                about.stream().collect(Collectors.groupingBy(Booked::subject, HashMap::new, Collectors.toList()));
        view.listIn(
                "SELECT id, " + columns + " FROM " + table + " WHERE id IN (?)",
                row -> {
                    List<Booked> own = requireNonNull(waiting.remove(row.number("id")));
                    own.forEach(entry -> action.accept(entry, row));
                    return own;
                },
                List.copyOf(waiting.keySet()));
        waiting.values().stream()
                .flatMap(List::stream)
                .forEach(entry -> run.found(
                        Check.LINKS,
                        "The " + entry + " is about row " + entry.subject() + " of " + table + ", which is missing."));
    }

    /** A finding unless the entry changed an account by the amount that the records in a table say. */
    void expectPosted(Check check, Booked entry, Account account, String table, long units) {
        run.expect(
                view,
                check,
                () -> "What " + entry + " posts to " + Refusal.quote(account),
                entry.asset(),
                entry.postedTo(account),
                "the " + table,
                units);
    }

    private static Entry readEntry(Row row, Name principal) {
        return new Entry(
                row.id("id"),
                Words.parse(EntryKind.class, row.text("kind")),
                row.text("asset"),
                row.idOrNull("subject"),
                List.of(),
                new Origin(
                        principal,
                        row.textOrNull("reference"),
                        row.textOrNull("memo"),
                        row.metadataOrNull("metadata"),
                        row.time("occurred_at")),
                row.time("recorded_at"),
                row.hash("hash"));
    }

    static Booked.Earned readPart(Row row) {
        String payee = row.text("payee");
        return new Booked.Earned(
                payee,
                requireNonNullElse(row.textOrNull("formerly"), payee),
                row.text("asset"),
                row.number("amount"),
                row.number("clawed_back"),
                row.number("occurred_at"),
                row.numberOrNull("due_at") != null,
                row.numberOrNull("settled_in"),
                requireNonNullElse(row.numberOrNull("drawn"), 0L));
    }
}
