package prorata.ledger.clawback;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;
import prorata.ledger.credit.Spending;
import prorata.ledger.distribution.Resplitting;
import prorata.ledger.distribution.RuleTotal;
import prorata.ledger.distribution.RuleTotals;
import prorata.ledger.distribution.Splitter;
import prorata.ledger.earning.EarningPostings;
import prorata.ledger.earning.Earnings;
import prorata.ledger.earning.NewPart;
import prorata.ledger.earning.Part;
import prorata.ledger.earning.StoredPart;
import prorata.ledger.governance.Reserve;
import prorata.ledger.journal.Account;
import prorata.ledger.journal.Entry;
import prorata.ledger.journal.EntryKind;
import prorata.ledger.journal.Origin;
import prorata.ledger.payee.Payees;
import prorata.platform.access.Caller;
import prorata.platform.events.EventType;
import prorata.platform.events.Events;
import prorata.platform.store.Transaction;
import prorata.platform.store.View;
import prorata.platform.value.Id;
import prorata.platform.value.Name;
import prorata.platform.value.Times;

/** Moves money between a sale's payees, so that each has what its basis gives them. Money already paid becomes debt. */
@Service
public class Corrections {
    private final Payees payees;
    private final Earnings earnings;
    private final Splitter splitter;
    private final RuleTotals totals;
    private final Bases bases;
    private final Holdings holdings;
    private final Events events;

    Corrections(
            Payees payees,
            Earnings earnings,
            Splitter splitter,
            RuleTotals totals,
            Bases bases,
            Holdings holdings,
            Events events) {
        this.payees = payees;
        this.earnings = earnings;
        this.splitter = splitter;
        this.totals = totals;
        this.bases = bases;
        this.holdings = holdings;
        this.events = events;
    }

    /** Gives a sale, or a refund with no known sale, the right basis. Says whether that moved any money. */
    public boolean restate(Transaction tx, Basis now, Basis right, Id restatement) {
        Holdings.Held held = holdings.held(tx, now);
        Holdings.Resplit resplit = holdings.resplit(tx, splitter.anew(tx), now, held, right);
        bases.save(tx, resplit.basis());
        if (!now.version().name().equals(right.version().name())) {
            RuleTotal.Count count = now.isSale() ? now.count().less(held.refunded()) : now.count();
            totals.add(tx, RuleTotals.LIVE, now.version().name(), now.asset(), count.negate());
            totals.add(tx, RuleTotals.LIVE, right.version().name(), now.asset(), count);
        }
        Origin origin = origin(Caller.SYSTEM.principal(), now, "Restatement " + restatement, tx.now());
        return post(tx, resplit.basis(), held, changes(now, held.byPayee(), resplit.due()), origin, restatement);
    }

    /**
     * A reversal gives back to those who gave, and so may leave a restated sale with the wrong payees.
     *
     * @param before the holdings before that reversal
     */
    void afterReversal(Transaction tx, Basis sale, Holdings.Held before, Origin reversal) {
        Holdings.Held held = holdings.held(tx, sale);
        Map<Name, Long> due = holdings.due(tx, sale, held.refunded());
        Resplitting carries = splitter.anew(tx);
        carries.countHeld(tx, sale.version(), sale.flow(), sale.toSplit(), before.byPayee(), -1);
        carries.countHeld(tx, sale.version(), sale.flow(), sale.toSplit(), due, 1);
        post(
                tx,
                sale,
                held,
                changes(sale, held.byPayee(), due),
                origin(reversal.principal(), sale, "After a refund was reversed", tx.now()),
                null);
    }

    /**
     * Takes back the corrections of something that is about to be taken back itself, newest first. Its payees and the
     * carries are then as it first left them.
     *
     * @param asIfNever whether each is dated as the one that it takes back, as for an undo
     */
    void unwind(Transaction tx, Bases.Found found, Name principal, boolean asIfNever) {
        Basis now = found.now();
        List<Part> restated = now.restatedParts();
        if (restated == null) {
            return;
        }
        Resplitting carries = splitter.anew(tx);
        carries.countHeld(
                tx,
                now.version(),
                now.flow(),
                now.toSplit(),
                holdings.held(tx, now).byPayee(),
                -1);
        if (!now.version().roundsByPayee()) {
            splitter.forget(
                    tx,
                    now.version(),
                    now.flow(),
                    now.asset(),
                    restated.stream()
                            .filter(part -> part.kind() != Part.Kind.FEE)
                            .toList());
        }
        for (Deque<Id> left = new ArrayDeque<>(CorrectionTable.idsOf(tx, now.id())); !left.isEmpty(); ) {
            CorrectionTable.Stored correction = CorrectionTable.get(tx, left.removeLast());
            Map<Name, Long> back = new LinkedHashMap<>();
            earnings.partsOf(tx, correction.id())
                    .forEach(stored -> back.merge(
                            payees.current(tx, stored.part().payee()),
                            -stored.part().units(),
                            Long::sum));
            Instant time = asIfNever ? correction.origin().occurredAt() : tx.now();
            post(
                    tx,
                    found.asPosted(),
                    holdings.held(tx, now),
                    back,
                    origin(principal, now, "Takes back correction " + correction.id(), time),
                    null);
        }
        Basis first = found.asPosted();
        carries.countHeld(
                tx,
                first.version(),
                first.flow(),
                first.toSplit(),
                holdings.held(tx, now).byPayee(),
                1);
    }

    /** What each payee gains, or if negative loses, when their holdings go from one state to another. */
    public static Map<Name, Long> changes(Basis basis, Map<Name, Long> held, Map<Name, Long> due) {
        Map<Name, Long> changes = new LinkedHashMap<>();
        held.forEach((payee, units) -> changes.merge(payee, -basis.flow().sign * units, Long::sum));
        due.forEach((payee, units) -> changes.merge(payee, basis.flow().sign * units, Long::sum));
        return changes;
    }

    private boolean post(
            Transaction tx,
            Basis basis,
            Holdings.Held held,
            Map<Name, Long> changes,
            Origin origin,
            @Nullable Id restatement) {
        List<NewPart> parts = new ArrayList<>();
        List<Spending.Refund> gains = new ArrayList<>();
        changes.forEach((payee, units) -> {
            if (units > 0) {
                gains.add(new Spending.Refund(Account.of(payee, Account.Pocket.PENDING), units));
                parts.addAll(gain(tx, basis, payee, units));
            }
        });
        if (gains.isEmpty()) {
            return false;
        }
        EarningPostings postings = earnings.changes(basis.asset());
        Losses losses = new Losses(tx, postings, new Refunds(gains), held);
        changes.forEach((payee, units) -> {
            if (units < 0) {
                losses.take(payee, -units).forEach(part -> parts.add(new NewPart(part, tx.now())));
            }
        });
        Entry entry = postings.post(tx, EntryKind.CORRECTION, basis.id(), origin, posted -> {
            earnings.record(tx, posted, basis.asset(), parts);
            CorrectionTable.insert(tx, posted, basis, restatement);
            losses.settled.forEach((loss, units) -> CorrectionTable.insert(tx, posted.id(), loss, units));
        });
        events.publish(tx, EventType.CORRECTION_CREATED, entry.id());
        return true;
    }

    /** It waits out what is left of the sale's hold, and of the reserve on the payee's first share that has one. */
    private List<NewPart> gain(View view, Basis basis, Name payee, long units) {
        Instant dueAt =
                basis.isSale() ? basis.occurredAt().plus(basis.version().terms().hold()) : view.now();
        Reserve reserve = basis.version().shares().stream()
                .filter(share -> basis.isSale()
                        && share.reserve() != null
                        && payees.current(view, share.payeeGiven(basis.toSplit().roles()))
                                .equals(payee))
                .map(share -> requireNonNull(share.reserve()))
                .findFirst()
                .orElse(null);
        Instant until =
                reserve == null ? dueAt : Times.later(dueAt, basis.occurredAt().plus(reserve.time()));
        long kept = reserve == null || !until.isAfter(view.now()) ? 0 : reserve.of(units);
        return Stream.of(
                        new NewPart(new Part(payee, kept, Part.Kind.RESERVE, null), until),
                        new NewPart(new Part(payee, units - kept, Part.Kind.CORRECTION, null), dueAt))
                .filter(each -> each.part().units() > 0)
                .toList();
    }

    private static Origin origin(Name principal, Basis basis, String memo, Instant time) {
        return new Origin(principal, basis.reference(), memo, null, time);
    }

    /** Takes from payees as a refund would, and hands it to those who gain. */
    private final class Losses {
        private final Transaction tx;
        private final EarningPostings postings;
        private final Refunds takers;
        private final Holdings.Held held;
        private final Map<CorrectionTable.SettledLoss, Long> settled = new LinkedHashMap<>();

        Losses(Transaction tx, EarningPostings postings, Refunds takers, Holdings.Held held) {
            this.tx = tx;
            this.postings = postings;
            this.takers = takers;
            this.held = held;
        }

        /** Gives a part for each name that the payee has in the sale and gives from. */
        List<Part> take(Name payee, long units) {
            if (held.earnings().isEmpty()) {
                takeSettled(new CorrectionTable.SettledLoss(payee, null, 0, payee), units);
                return List.of(new Part(payee, -units, Part.Kind.CORRECTION, null));
            }
            Map<Name, Long> byName = new LinkedHashMap<>();
            long left = units;
            for (StoredPart earning : held.earnings()) {
                Name name = earning.part().payee();
                long amount = payees.current(tx, name).equals(payee) ? Math.min(left, earning.remaining()) : 0;
                if (amount > 0) {
                    long pending = earnings.clawBack(tx, earning, amount);
                    takers.fill(pending, (to, piece) -> postings.takePending(payee, to, piece));
                    takeSettled(
                            new CorrectionTable.SettledLoss(payee, earning.entry(), earning.position(), name),
                            amount - pending);
                    byName.merge(name, amount, Long::sum);
                    left -= amount;
                }
            }
            return byName.entrySet().stream()
                    .map(each -> Part.change(each.getKey(), payee, -each.getValue(), Part.Kind.CORRECTION))
                    .toList();
        }

        private void takeSettled(CorrectionTable.SettledLoss loss, long units) {
            if (units > 0) {
                takers.fill(units, (to, piece) -> postings.take(tx, null, loss.payee(), loss.payee(), to, piece));
                settled.merge(loss, units, Long::sum);
            }
        }
    }
}
