package prorata.books.reconciliation;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Function;
import prorata.ledger.journal.EntryKind;
import prorata.platform.store.Row;
import prorata.platform.store.View;
import prorata.platform.value.Times;
import prorata.refusal.Refusal;

/** The running totals that the ledger keeps, worked out again from what never changes. */
final class Totals {
    private static final Set<EntryKind> COUNTED_PAYOUT_STEPS =
            Set.of(EntryKind.ADVANCE, EntryKind.PAYOUT_HOLD, EntryKind.PAYOUT_COMPLETION, EntryKind.PAYOUT_RETURN);

    record PayeeKey(String asset, String payee) {
        String describe() {
            return "In " + asset + ", " + Refusal.quote(payee);
        }
    }

    record DayKey(String asset, long day) {}

    /** One payee's totals in one asset. */
    static final class OfPayee {
        long pendingAtHead;
        long escrowAtHead;
        long paidOut;
        /** Each day's net earnings times that day's {@link #weightOf weight}. It stands for any number of days. */
        long weightedEarnings;
        /** Whether the head calls for a row of paid_out that has not been seen yet. */
        boolean awaitsPaidOut;
        /** Likewise for rows of earned_to_date. */
        boolean awaitsRollUp;
    }

    /** What payees gained and what they lost. */
    static final class Flows {
        long in;
        long out;
        /** Whether the head calls for a row that has not been seen yet. */
        boolean awaitsRow;

        private void add(long units, boolean byHead) {
            in += Math.max(0, units);
            out += Math.max(0, -units);
            awaitsRow |= byHead;
        }

        /** Takes out what {@link #add} put in for the opposite amount. */
        private void undo(long units) {
            in -= Math.max(0, -units);
            out -= Math.max(0, units);
        }
    }

    private final Run run;
    private final Map<PayeeKey, OfPayee> payees = new HashMap<>();
    private final Map<DayKey, Flows> days = new HashMap<>();
    private final Map<String, Flows> turnover = new HashMap<>();
    private final RuleTotalCheck ruleTotals;
    private long replayed;

    Totals(Run run) {
        this.run = run;
        this.replayed = run.head();
        this.ruleTotals = new RuleTotalCheck(run);
    }

    /** Odd, so that no change to one day's earnings can vanish when the sum wraps round. */
    static long weightOf(long day) {
        return new SplittableRandom(day).nextLong() | 1;
    }

    OfPayee of(String asset, String payee) {
        OfPayee known = payees.get(new PayeeKey(asset, payee));
        return known != null
                ? known
                : payees.computeIfAbsent(new PayeeKey(asset.intern(), payee), key -> new OfPayee());
    }

    Flows ofDay(String asset, long day) {
        return days.computeIfAbsent(new DayKey(asset, day), key -> new Flows());
    }

    Flows turnoverOf(String asset) {
        return turnover.computeIfAbsent(asset, key -> new Flows());
    }

    RuleTotalCheck ruleTotals() {
        return ruleTotals;
    }

    Map<PayeeKey, OfPayee> payees() {
        return payees;
    }

    Map<DayKey, Flows> days() {
        return days;
    }

    Map<String, Flows> turnover() {
        return turnover;
    }

    void add(Stretch stretch) {
        boolean byHead = stretch.range().last() <= run.head();
        ruleTotals.add(stretch);
        for (Booked entry : stretch.entries()) {
            for (Booked.Earned part : entry.parts()) {
                if (part.amount() != 0) {
                    addPart(entry, part, byHead);
                }
            }
        }
        stretch.range()
                .each(stretch.view(), """
                SELECT amount, (SELECT asset FROM entries e WHERE e.id = a.id) AS asset FROM adjustments a
                WHERE id > ? AND id <= ? AND payout_id IS NULL""", row -> turnoverOf(row.text("asset")).add(row.number("amount"), byHead));
        stretch.eachSubject(
                stretch.of(COUNTED_PAYOUT_STEPS),
                "payouts",
                "payee, amount, advance",
                (entry, payout) -> addPayoutStep(entry, payout, byHead));
        stretch.eachSubject(
                stretch.of(Set.of(EntryKind.REWARD_RESERVE)),
                "rewards",
                "amount",
                (entry, reward) -> turnoverOf(entry.asset()).add(reward.number("amount"), byHead));
    }

    /** Runs a query in a read that sees exactly the entries that the totals count. */
    <T> T whenLevel(Function<View, T> query) {
        Function<View, Optional<T>> ifLevel = view -> catchUp(view) ? Optional.of(query.apply(view)) : Optional.empty();
        Optional<T> result = run.read(ifLevel);
        while (result.isEmpty()) {
            result = run.readWithoutRest(ifLevel);
        }
        return result.get();
    }

    private boolean catchUp(View view) {
        long last = Chain.headOf(view, "entries").id().value();
        if (replayed < last) {
            Range next = new Range(replayed, last).start(view, Stretch.QUOTAS);
            add(new Stretch(run, view, next));
            replayed = next.last();
        }
        return replayed >= last;
    }

    private void addPart(Booked entry, Booked.Earned part, boolean byHead) {
        long day = Math.floorDiv(part.occurredAt(), Times.MICROS_PER_DAY);
        OfPayee payee = of(part.asset(), part.payee());
        payee.weightedEarnings += part.amount() * weightOf(day);
        payee.awaitsRollUp |= byHead;
        if (entry.kind() == EntryKind.UNDO) {
            ofDay(part.asset(), day).undo(part.amount());
        } else if (entry.kind() != EntryKind.CORRECTION) {
            ofDay(part.asset(), day).add(part.amount(), byHead);
        }
        // A reward's pool is counted when it is reserved.
        if (entry.kind() != EntryKind.REWARD) {
            turnoverOf(part.asset()).add(part.amount(), byHead);
        }
    }

    private void addPayoutStep(Booked entry, Row payout, boolean byHead) {
        long amount = payout.number("amount");
        if (entry.kind() == EntryKind.PAYOUT_COMPLETION || entry.kind() == EntryKind.PAYOUT_RETURN) {
            OfPayee payee = of(entry.asset(), payout.text("payee"));
            payee.paidOut += entry.kind() == EntryKind.PAYOUT_COMPLETION ? amount : -amount;
            payee.awaitsPaidOut |= byHead;
        } else if (payout.flag("advance")) {
            turnoverOf(entry.asset()).add(amount, byHead);
            turnoverOf(entry.asset()).add(-amount, byHead);
        }
    }
}
