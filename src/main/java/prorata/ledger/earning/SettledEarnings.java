package prorata.ledger.earning;

import java.util.List;
import prorata.ledger.journal.Entry;
import prorata.platform.store.Transaction;
import prorata.platform.value.Id;
import prorata.platform.value.Name;

/** Hears of every change to what payees have settled of their earnings. Declare it as a bean. */
public interface SettledEarnings {
    /**
     * @param earnedIn the entry that holds the earning; or the one that takes money without naming an earning
     * @param nameInSale the payee as that entry has them
     * @param payee who that now is
     * @param units negative for what they give back
     */
    record Change(Id earnedIn, Name nameInSale, Name payee, long units) {}

    /** Called in the entry's transaction, once its rows are stored. One earning may have several changes. */
    void changed(Transaction tx, Entry entry, List<Change> changes);
}
