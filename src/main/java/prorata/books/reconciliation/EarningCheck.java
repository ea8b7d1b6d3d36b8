package prorata.books.reconciliation;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import prorata.ledger.journal.EntryKind;
import prorata.platform.store.View;
import prorata.refusal.Refusal;

/**
 * What has become of each earning agrees with the clawbacks and settlements. It also sums what each payee had pending
 * at the head: an earning is wound back to then by leaving out the settlement and the clawbacks that came later.
 */
final class EarningCheck {
    private final Run run;
    private final Totals totals;
    private final MergeCheck merges;

    private record Share(long distribution, String payee) {}

    /** What clawbacks and undos, less reversals, have taken of a payee's parts of a sale, and is not yet matched with one of them. */
    private static final class Taken {
        long byNow;
        long byHead;
    }

    EarningCheck(Run run, Totals totals, MergeCheck merges) {
        this.run = run;
        this.totals = totals;
        this.merges = merges;
    }

    void examine(Stretch stretch) {
        Map<Share, Taken> clawbacks = clawbacksOf(stretch);
        Taken nothing = new Taken();
        Map<Long, Booked> settlements = new HashMap<>();
        for (Booked entry : stretch.entries()) {
            for (Booked.Earned part : entry.parts()) {
                examine(
                        stretch.view(),
                        entry,
                        part,
                        clawbacks.getOrDefault(new Share(entry.id(), part.payee()), nothing));
                if (part.settledIn() != null) {
                    settlements.put(part.settledIn(), entry);
                }
            }
        }
        clawbacks.forEach((share, left) -> {
            if (left.byNow != 0) {
                run.found(
                        Check.CLAWBACKS,
                        "Clawbacks took more from " + Refusal.quote(share.payee()) + " than distribution "
                                + share.distribution() + " gave them.");
            }
        });
        // The concatenation keeps the planner on the primary key.
        stretch.view()
                .listIn(
                        "SELECT id FROM entries WHERE kind || '' = 'settlement' AND id IN (?)",
                        row -> row.number("id"),
                        settlements.keySet())
                .forEach(settlements::remove);
        settlements.forEach((id, entry) -> run.found(
                Check.LINKS,
                "An earning of " + entry + " was settled in entry " + id + ", which is not a settlement."));
    }

    /** A clawback empties a payee's parts of a sale in their order and a reversal refills them backwards, so the total says
     * what is gone from each. */
    private void examine(View view, Booked entry, Booked.Earned part, Taken taken) {
        long earned = entry.kind() == EntryKind.CLAWBACK_REVERSAL || entry.kind() == EntryKind.UNDO
                ? 0
                : Math.max(0, part.amount());
        long byNow = Math.min(earned, taken.byNow);
        long byHead = Math.min(earned, taken.byHead);
        taken.byNow -= byNow;
        taken.byHead -= byHead;
        run.expect(
                view,
                Check.CLAWBACKS,
                () -> "What " + Refusal.quote(part.payee()) + " gave back of " + entry,
                entry.asset(),
                part.clawedBack(),
                "the clawbacks",
                byNow);

        long left = earned - part.clawedBack();
        if (part.pending() != (left > 0 && part.settledIn() == null)) {
            run.found(
                    Check.PENDING,
                    "The earning of " + Refusal.quote(part.payee()) + " in " + entry
                            + (part.pending()
                                    ? " is due again, though settled or taken back."
                                    : " is neither pending, settled nor taken back."));
        }
        if (part.settledIn() == null || part.settledIn() > run.head()) {
            totals.of(part.asset(), merges.holderAt(part.payee(), run.head())).pendingAtHead += left + byNow - byHead;
        }
    }

    private Map<Share, Taken> clawbacksOf(Stretch stretch) {
        Map<Share, Taken> clawbacks = new HashMap<>();
        for (String table : List.of("clawbacks", "reversals")) {
            stretch.range()
                    .each(
                            stretch.view(),
                            "SELECT c.id, c.distribution_id, COALESCE(g.formerly, g.payee) AS payee, g.amount FROM "
                                    + table
                                    + " c JOIN earnings g ON g.entry_id = c.id WHERE c.distribution_id > ? AND c.distribution_id <= ?",
                            row -> {
                                Taken taken = clawbacks.computeIfAbsent(
                                        new Share(row.number("distribution_id"), row.text("payee")),
                                        share -> new Taken());
                                taken.byNow -= row.number("amount");
                                taken.byHead -= row.number("id") <= run.head() ? row.number("amount") : 0;
                            });
        }
        return clawbacks;
    }
}
