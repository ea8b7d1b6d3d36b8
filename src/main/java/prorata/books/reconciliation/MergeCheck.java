package prorata.books.reconciliation;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import prorata.ledger.journal.Account;
import prorata.ledger.journal.EntryKind;
import prorata.platform.store.Row;
import prorata.platform.store.View;
import prorata.platform.value.Name;
import prorata.refusal.Refusal;

/** A merge's entries move money only from the old name to its successor, and the old name holds nothing since. */
final class MergeCheck {
    private final Run run;
    private final Map<String, Successor> successors = new HashMap<>();

    private record Successor(String name, long fromEntry) {}

    MergeCheck(Run run) {
        this.run = run;
    }

    /** Call it first, once the head is fixed. */
    void load() {
        run.sweep(
                "merges",
                1000,
                (view, range) -> range.each(
                        view,
                        "SELECT * FROM merges WHERE id > ? AND id <= ?",
                        merge -> successors.put(
                                merge.text("payee"),
                                new Successor(merge.text("into_payee"), merge.number("last_entry")))));
    }

    /** Whose accounts held a name's money once an entry was posted. Damage may have made a circle, hence the bound. */
    String holderAt(String name, long entry) {
        String holder = name;
        for (int steps = 0; steps < successors.size(); steps++) {
            Successor next = successors.get(holder);
            if (next == null || next.fromEntry() > entry) {
                break;
            }
            holder = next.name();
        }
        return holder;
    }

    void examine(Stretch stretch) {
        stretch.of(Set.of(EntryKind.MERGE)).forEach(this::examineMove);
        stretch.eachSubject(
                stretch.of(Set.of(EntryKind.MERGE)).stream()
                        .filter(entry -> entry.subject() != 0)
                        .toList(),
                "merges",
                "last_entry",
                (entry, merge) -> {
                    if (entry.id() > merge.number("last_entry")) {
                        run.found(
                                Check.MERGES,
                                "The " + entry + " comes after the end of merge " + entry.subject() + ".");
                    }
                });
    }

    void examineNames() {
        run.sweep("merges", 200, (view, range) -> range.each(view, """
                SELECT m.*, (SELECT p.merged_into FROM payees p WHERE p.id = m.payee) AS marked FROM merges m WHERE m.id > ? AND m.id <= ?""", merge -> examineName(view, merge)));
        run.examine(view -> view.each(
                "SELECT id FROM payees p WHERE merged_into IS NOT NULL AND NOT EXISTS (SELECT 1 FROM merges m WHERE m.payee = p.id)",
                payee -> run.found(
                        Check.MERGES,
                        "The money of " + Refusal.quote(payee.text("id"))
                                + " goes to another payee, but they were never merged.")));
    }

    private void examineMove(Booked entry) {
        Set<String> holders = entry.postings().stream()
                .map(line -> new Account(line.account())
                        .ofPayee()
                        .map(owner -> holderAt(owner.payee().value(), Long.MAX_VALUE))
                        .orElse(""))
                .collect(Collectors.toSet());
        if (holders.size() > 1 || holders.contains("")) {
            run.found(Check.MERGES, "The " + entry + " moves money between accounts that were not merged.");
        }
    }

    private void examineName(View view, Row merge) {
        Name payee = merge.name("payee");
        if (!merge.text("into_payee").equals(merge.textOrNull("marked"))) {
            run.found(
                    Check.MERGES,
                    "The money of " + Refusal.quote(payee) + " does not go to "
                            + Refusal.quote(merge.text("into_payee")) + ", as merge " + merge.id("id") + " says.");
        }
        view.listIn(
                        "SELECT name FROM accounts WHERE balance <> 0 AND name IN (?)",
                        row -> row.text("name"),
                        Arrays.stream(Account.Pocket.values())
                                .map(pocket -> Account.of(payee, pocket).name())
                                .toList())
                .forEach(account -> run.found(
                        Check.MERGES, Refusal.quote(account) + " has a balance, though its payee was merged."));
    }
}
