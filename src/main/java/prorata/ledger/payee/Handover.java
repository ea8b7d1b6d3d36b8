package prorata.ledger.payee;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;
import prorata.ledger.journal.Account;
import prorata.ledger.journal.EntryKind;
import prorata.ledger.journal.Journal;
import prorata.ledger.journal.Origin;
import prorata.ledger.journal.Postings;
import prorata.money.Asset;
import prorata.platform.store.Transaction;
import prorata.platform.value.Id;
import prorata.platform.value.Name;

/** Moves all that a merged name holds to the payee who took it over. */
@Service
public class Handover {
    private final Journal journal;
    private final Payees payees;
    private final Funds funds;

    Handover(Journal journal, Payees payees, Funds funds) {
        this.journal = journal;
        this.payees = payees;
        this.funds = funds;
    }

    /** One entry, which meets either side's debt with the other's available money. The old name must hold something. */
    public void post(Transaction tx, @Nullable Id merge, Origin origin, Name from, Name into, Asset asset) {
        Postings postings = new Postings(asset);
        for (Account.Pocket pocket : List.of(Account.Pocket.PENDING, Account.Pocket.CREDITS)) {
            Account account = Account.of(from, pocket);
            postings.move(account, Account.of(into, pocket), journal.balance(tx, account, asset));
        }
        Account available = Account.of(from, Account.Pocket.AVAILABLE);
        Account debt = Account.of(from, Account.Pocket.DEBT);
        funds.give(tx, postings, available, into, journal.balance(tx, available, asset));
        funds.take(tx, postings, into, debt, -journal.balance(tx, debt, asset));
        journal.post(tx, EntryKind.MERGE, merge, origin, postings);
    }

    /** Passes on money that has just come back to a name, if that has been merged since it left. */
    public void passOn(Transaction tx, Origin origin, Name payee, Asset asset) {
        Name current = payees.current(tx, payee);
        if (!current.equals(payee)) {
            post(tx, null, origin, payee, current, asset);
        }
    }
}
