package prorata.ledger.earning;

import static java.util.Objects.requireNonNullElse;

import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.stereotype.Service;
import org.springframework.util.function.SingletonSupplier;
import prorata.ledger.journal.Account;
import prorata.ledger.journal.Assets;
import prorata.ledger.journal.Entry;
import prorata.ledger.journal.EntryKind;
import prorata.ledger.journal.Journal;
import prorata.ledger.journal.Postings;
import prorata.ledger.payee.Funds;
import prorata.ledger.payee.Payees;
import prorata.money.Asset;
import prorata.platform.store.ListFilter;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.Transaction;
import prorata.platform.store.View;
import prorata.platform.value.Id;
import prorata.platform.value.Name;
import prorata.platform.value.Times;

@Service
public class Earnings {

    private final Assets assets;
    private final Payees payees;
    private final Funds funds;
    private final Journal journal;
    private final SingletonSupplier<List<SettledEarnings>> listeners;

    Earnings(Assets assets, Payees payees, Funds funds, Journal journal, ObjectProvider<SettledEarnings> listeners) {
        // Looked up on first use, since a listener may itself need the earnings.
        this.listeners = SingletonSupplier.of(() -> listeners.orderedStream().toList());
        this.assets = assets;
        this.payees = payees;
        this.funds = funds;
        this.journal = journal;
    }

    /** Moves the parts from an account to the payees' pending ones. */
    public static Postings postings(Asset asset, Account from, List<Part> parts) {
        Postings postings = new Postings(asset);
        parts.forEach(part -> postings.move(from, Account.of(part.payee(), Account.Pocket.PENDING), part.units()));
        return postings;
    }

    /** For an entry that settles earnings, or takes them back. */
    public EarningPostings changes(Asset asset) {
        return new EarningPostings(journal, funds, listeners.obtain(), asset);
    }

    /** The same parts, with each merged name replaced by the payee who took it over. */
    public List<Part> forCurrentPayees(View view, List<Part> parts) {
        return parts.stream()
                .map(part -> new Part(payees.current(view, part.payee()), part.units(), part.kind(), part.role()))
                .toList();
    }

    /** Stores the parts of an entry that has been posted. New earnings stay pending until {@code dueAt}. */
    public void record(Transaction tx, Entry entry, Asset asset, List<Part> parts, Instant dueAt) {
        record(
                tx,
                entry,
                asset,
                parts.stream().map(part -> new NewPart(part, dueAt)).toList());
    }

    public void record(Transaction tx, Entry entry, Asset asset, List<NewPart> parts) {
        long gained = 0;
        long lost = 0;
        for (NewPart each : parts) {
            gained = Math.addExact(gained, Math.max(0, each.part().units()));
            lost = Math.addExact(lost, Math.min(0, each.part().units()));
        }
        // A reward's whole pool is counted when it is reserved, so that no later batch of it can be refused.
        if (entry.kind() != EntryKind.REWARD) {
            funds.countTurnover(tx, asset, gained);
            if (lost != 0) {
                funds.countTurnover(tx, asset, lost);
            }
        }
        LocalDate day = Times.day(entry.origin().occurredAt());
        for (int i = 0; i < parts.size(); i++) {
            Part part = parts.get(i).part();
            payees.ensure(tx, part.payee());
            EarningTable.insert(
                    tx,
                    entry,
                    i,
                    part,
                    part.kind().isEarned() && part.units() > 0 ? parts.get(i).dueAt() : null);
            RollUps.add(tx, asset, part, day, entry.kind() != EntryKind.CORRECTION);
        }
    }

    /** A sale's earnings, and then what its corrections have added. A refund takes from them in this order. */
    public List<StoredPart> holdingsOf(View view, Id sale, List<StoredPart> own) {
        // A correction takes from someone before it gives, so a sale that nobody has given back from has kept no gains.
        return own.stream().allMatch(earning -> earning.clawedBack() == 0)
                ? own
                : Stream.concat(own.stream(), EarningTable.gainsOf(view, sale).stream())
                        .toList();
    }

    /** The parts of some entries, each in their own order. */
    public Map<Id, List<StoredPart>> partsOf(View view, List<Id> entries) {
        return EarningTable.ofEntries(view, entries).stream().collect(Collectors.groupingBy(StoredPart::entry));
    }

    public List<StoredPart> partsOf(View view, Id entry) {
        return EarningTable.ofEntries(view, List.of(entry));
    }

    /**
     * Takes some of an earning back. One that has nothing left pending has nothing to settle.
     *
     * @return how much of that comes out of the pending account
     */
    public long clawBack(Transaction tx, StoredPart earning, long units) {
        long left = earning.pendingAfter(units);
        EarningTable.setClawedBack(tx, earning, earning.clawedBack() + units, left == 0 ? null : earning.dueAt());
        return earning.pending() - left;
    }

    /**
     * Undoes {@link #clawBack}. An earning that was never settled is pending again, until the end of its hold or reserve.
     *
     * @return how much of that goes into the pending account
     */
    public long restore(Transaction tx, StoredPart earning, long units, Instant holdEnds) {
        long pending = earning.pendingAfter(-units);
        Instant dueAt = requireNonNullElse(earning.dueAt(), requireNonNullElse(earning.reservedUntil(), holdEnds));
        EarningTable.setClawedBack(tx, earning, earning.clawedBack() - units, pending == 0 ? null : dueAt);
        return pending - earning.pending();
    }

    /** Those whose hold has passed, oldest first. */
    public List<StoredPart> due(View view, int limit) {
        return EarningTable.due(view, limit);
    }

    public void markSettled(Transaction tx, StoredPart earning, Id settlement) {
        EarningTable.markSettled(tx, earning, settlement);
    }

    public Page<Earning> history(View view, Name payee, @Nullable String asset, ListFilter filter, Paging paging) {
        payees.profile(view, payee);
        return EarningTable.page(view, assets, payee, asset, filter, paging);
    }
}
