package prorata.ledger.earning;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import prorata.ledger.journal.Account;
import prorata.ledger.journal.Entry;
import prorata.ledger.journal.EntryKind;
import prorata.ledger.journal.Journal;
import prorata.ledger.journal.Origin;
import prorata.ledger.journal.Postings;
import prorata.ledger.payee.Funds;
import prorata.money.Asset;
import prorata.platform.store.Transaction;
import prorata.platform.store.View;
import prorata.platform.value.Id;
import prorata.platform.value.Name;

/** The postings of an entry that changes earnings. It notes what happens to settled ones, for those who must hear of it. */
public final class EarningPostings {
    /** @param earnedIn null for the entry that is being made */
    private record Noted(@Nullable Id earnedIn, Name nameInSale, Name payee, long units) {}

    private final Journal journal;
    private final Funds funds;
    private final Iterable<SettledEarnings> listeners;
    private final Postings postings;
    private final List<Noted> noted = new ArrayList<>();

    EarningPostings(Journal journal, Funds funds, Iterable<SettledEarnings> listeners, Asset asset) {
        this.journal = journal;
        this.funds = funds;
        this.listeners = listeners;
        this.postings = new Postings(asset);
    }

    public void addPending(Account from, Name payee, long units) {
        postings.move(from, Account.of(payee, Account.Pocket.PENDING), units);
    }

    public void takePending(Name payee, Account to, long units) {
        postings.move(Account.of(payee, Account.Pocket.PENDING), to, units);
    }

    /** @param payee who the earning's name now is */
    public void settle(View view, StoredPart earning, Name payee, long units) {
        give(
                view,
                Account.of(payee, Account.Pocket.PENDING),
                earning.entry(),
                earning.part().nameInSale(),
                payee,
                units);
    }

    /** Repays debt, and makes the rest available. */
    public void give(View view, Account from, Id earnedIn, Name nameInSale, Name payee, long units) {
        funds.give(view, postings, from, payee, units);
        noted.add(new Noted(earnedIn, nameInSale, payee, units));
    }

    /**
     * Takes what is available, and makes the rest debt.
     *
     * @param earnedIn null if this entry is itself what counts
     */
    public void take(View view, @Nullable Id earnedIn, Name nameInSale, Name payee, Account to, long units) {
        funds.take(view, postings, payee, to, units);
        noted.add(new Noted(earnedIn, nameInSale, payee, -units));
    }

    /** @param keep stores the rows that belong to the entry */
    public Entry post(Transaction tx, EntryKind kind, @Nullable Id subject, Origin origin, Consumer<Entry> keep) {
        Entry entry = journal.post(tx, kind, subject, origin, postings);
        keep.accept(entry);
        List<SettledEarnings.Change> changes = noted.stream()
                .filter(each -> each.units() != 0)
                .map(each -> new SettledEarnings.Change(
                        requireNonNullElse(each.earnedIn(), entry.id()), each.nameInSale(), each.payee(), each.units()))
                .toList();
        if (!changes.isEmpty()) {
            listeners.forEach(listener -> listener.changed(tx, entry, changes));
        }
        return entry;
    }
}
