package prorata.books.reconciliation;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import prorata.ledger.journal.EntryKind;
import prorata.platform.store.OperationClass;
import prorata.platform.store.View;
import prorata.platform.value.Words;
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

    private record Place(long entry, int position) {}

    /** @param sale its own entry, or the one that its correction is of */
    private record Earning(long sale, Place place, EntryKind kind, Booked.Earned part) {
        boolean isEarned() {
            return kind != EntryKind.CLAWBACK_REVERSAL && kind != EntryKind.UNDO;
        }

        String entry() {
            return "entry " + place.entry() + " (" + Words.of(kind) + ")";
        }
    }

    /** What clawbacks, corrections and undos, less reversals, have taken of a payee's parts of a sale, and is not yet matched with one of them. */
    private static final class Taken {
        long byNow;
        long byHead;

        void add(long units, boolean isByHead) {
            byNow += units;
            byHead += isByHead ? units : 0;
        }
    }

    EarningCheck(Run run, Totals totals, MergeCheck merges) {
        this.run = run;
        this.totals = totals;
        this.merges = merges;
    }

    void examine(Stretch stretch) {
        Map<Share, Taken> clawbacks = clawbacksOf(stretch);
        Map<Place, Taken> draws = drawsOf(stretch);
        Map<Long, Long> settlements = new HashMap<>();
        // A correction's gains are looked at with their sale, in whose read they are consistent with its refunds.
        List<Earning> earnings = new ArrayList<>();
        for (Booked entry : stretch.entries()) {
            for (int i = 0;
                    entry.kind() != EntryKind.CORRECTION && i < entry.parts().size();
                    i++) {

                earnings.add(new Earning(
                        entry.id(),
                        new Place(entry.id(), i),
                        entry.kind(),
                        entry.parts().get(i)));
            }
        }
        stretch.range()
                .each(
                        stretch.view(),
                        "SELECT c.corrects, g.* FROM corrections c JOIN earnings g ON g.entry_id = c.id WHERE c.corrects > ? AND c.corrects <= ? ORDER BY c.corrects, c.id, g.position",
                        row -> earnings.add(new Earning(
                                row.number("corrects"),
                                new Place(row.number("entry_id"), row.integer("position")),
                                EntryKind.CORRECTION,
                                Stretch.readPart(row))));
        Taken nothing = new Taken();
        for (Earning earning : earnings) {
            Booked.Earned part = earning.part();
            examine(
                    stretch.view(),
                    earning,
                    clawbacks.getOrDefault(new Share(earning.sale(), part.payee()), nothing),
                    draws.getOrDefault(earning.place(), nothing));
            if (part.settledIn() != null) {
                settlements.put(part.settledIn(), earning.place().entry());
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
        for (List<Long> some : OperationClass.inBatches(List.copyOf(settlements.keySet()))) {
            stretch.view()
                    .listIn(
                            "SELECT id FROM entries WHERE kind || '' = 'settlement' AND id IN (?)",
                            row -> row.number("id"),
                            some)
                    .forEach(settlements::remove);
        }
        settlements.forEach((id, entry) -> run.found(
                Check.LINKS,
                "An earning of entry " + entry + " was settled in entry " + id + ", which is not a settlement."));
    }

    /**
     * A clawback or a correction empties a payee's parts of a sale in their order and a reversal refills them backwards, so the
     * total says what is gone from each.
     */
    private void examine(View view, Earning earning, Taken taken, Taken drawn) {
        Booked.Earned part = earning.part();
        long earned = earning.isEarned() ? Math.max(0, part.amount()) : 0;
        long byNow = Math.min(earned, taken.byNow);
        long byHead = Math.min(earned, taken.byHead);
        taken.byNow -= byNow;
        taken.byHead -= byHead;
        Supplier<String> whose = () -> Refusal.quote(part.payee());
        run.expect(
                view,
                Check.CLAWBACKS,
                () -> "What " + whose.get() + " gave back of " + earning.entry(),
                part.asset(),
                part.clawedBack(),
                "the clawbacks",
                byNow);
        run.expect(
                view,
                Check.PENDING,
                () -> "What was drawn from the reserve of " + whose.get() + " in " + earning.entry(),
                part.asset(),
                part.drawn(),
                "the refunds",
                drawn.byNow);
        if (part.pending() != (earned - part.clawedBack() - part.drawn() > 0 && part.settledIn() == null)) {
            run.found(
                    Check.PENDING,
                    "The earning of " + whose.get() + " in " + earning.entry()
                            + (part.pending()
                                    ? " is due again, though settled or taken back."
                                    : " is neither pending, settled nor taken back."));
        }
        if (earning.place().entry() <= run.head() && (part.settledIn() == null || part.settledIn() > run.head())) {
            totals.of(part.asset(), merges.holderAt(part.payee(), run.head())).pendingAtHead +=
                    Math.max(0, earned - part.clawedBack() + byNow - byHead - drawn.byHead);
        }
    }

    private Map<Share, Taken> clawbacksOf(Stretch stretch) {
        Map<Share, Taken> clawbacks = new HashMap<>();
        String parts = " AS sale, c.id, COALESCE(g.formerly, g.payee) AS payee, g.amount FROM ";
        String ofSales =
                " c JOIN earnings g ON g.entry_id = c.id WHERE c.distribution_id > ? AND c.distribution_id <= ?";
        for (String sql : List.of(
                "SELECT c.distribution_id" + parts + "clawbacks" + ofSales,
                "SELECT c.distribution_id" + parts + "reversals" + ofSales,
                "SELECT c.corrects" + parts
                        + "corrections c JOIN earnings g ON g.entry_id = c.id WHERE c.corrects > ? AND c.corrects <= ?"
                        + " AND g.amount < 0 AND EXISTS (SELECT 1 FROM distributions d WHERE d.id = c.corrects)")) {
            stretch.range()
                    .each(
                            stretch.view(),
                            sql,
                            row -> clawbacks
                                    .computeIfAbsent(
                                            new Share(row.number("sale"), row.text("payee")), share -> new Taken())
                                    .add(-row.number("amount"), row.number("id") <= run.head()));
        }
        return clawbacks;
    }

    private Map<Place, Taken> drawsOf(Stretch stretch) {
        Map<Place, Taken> draws = new HashMap<>();
        for (String sql : List.of(
                "SELECT w.* FROM reserve_draws w WHERE w.entry_id > ? AND w.entry_id <= ? AND NOT EXISTS (SELECT 1 FROM corrections c WHERE c.id = w.entry_id)",
                "SELECT w.* FROM corrections c JOIN reserve_draws w ON w.entry_id = c.id WHERE c.corrects > ? AND c.corrects <= ?")) {
            stretch.range()
                    .each(
                            stretch.view(),
                            sql,
                            row -> draws.computeIfAbsent(
                                            new Place(row.number("entry_id"), row.integer("position")),
                                            place -> new Taken())
                                    .add(row.number("amount"), row.number("clawback_id") <= run.head()));
        }
        return draws;
    }
}
