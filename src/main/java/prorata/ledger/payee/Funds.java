package prorata.ledger.payee;

import java.math.BigDecimal;
import java.util.List;
import org.springframework.stereotype.Service;
import prorata.ledger.journal.Account;
import prorata.ledger.journal.Accounts;
import prorata.ledger.journal.Journal;
import prorata.ledger.journal.Postings;
import prorata.money.Asset;
import prorata.platform.store.RowCache;
import prorata.platform.store.Transaction;
import prorata.platform.store.View;
import prorata.platform.value.Name;

/** The two ways in and out of a payee's available money, both of which go by way of debt. */
@Service
public class Funds {
    private final RowCache<String, PayeeTable.Turnover> turnover =
            new RowCache<>(PayeeTable::turnover, PayeeTable::saveTurnover);
    private final Journal journal;
    private final Accounts accounts;

    Funds(Journal journal, Accounts accounts) {
        this.journal = journal;
        this.accounts = accounts;
    }

    public Position position(View view, Name payee, Asset asset) {
        List<Accounts.Holding> holdings = accounts
                .holdings(
                        view,
                        List.of(Account.of(payee, Account.Pocket.AVAILABLE), Account.of(payee, Account.Pocket.DEBT)))
                .stream()
                .filter(holding -> holding.asset().paysOutLike(asset))
                .toList();
        return new Position(
                asset,
                journal.balance(view, Account.of(payee, Account.Pocket.AVAILABLE), asset),
                holdings,
                holdings.stream()
                        .map(holding -> holding.asset().amount(holding.units()))
                        .reduce(BigDecimal.ZERO, BigDecimal::add));
    }

    /** Repays the payee's debt, and makes the rest available. */
    public void give(View view, Postings postings, Account from, Name payee, long units) {
        Account debt = Account.of(payee, Account.Pocket.DEBT);
        long repaid = Math.min(units, -journal.balanceWith(view, postings, debt));
        postings.move(from, debt, repaid).move(from, Account.of(payee, Account.Pocket.AVAILABLE), units - repaid);
    }

    /** Takes what is available, and makes the rest debt. */
    public void take(View view, Postings postings, Name payee, Account to, long units) {
        Account available = Account.of(payee, Account.Pocket.AVAILABLE);
        long covered = Math.min(units, journal.balanceWith(view, postings, available));
        postings.move(available, to, covered).move(Account.of(payee, Account.Pocket.DEBT), to, units - covered);
    }

    /** Takes from one payee, and gives to another. */
    public void pass(View view, Postings postings, Name from, Name to, long units) {
        Account available = Account.of(from, Account.Pocket.AVAILABLE);
        long covered = Math.min(units, journal.balanceWith(view, postings, available));
        give(view, postings, available, to, covered);
        give(view, postings, Account.of(from, Account.Pocket.DEBT), to, units - covered);
    }

    /**
     * Counts money that payees gain (positive) or are charged. Each running total must fit in an amount, which bounds
     * every payee's balances and roll-ups: so a settlement or a payout's return can never fail by overflow.
     */
    public void countTurnover(Transaction tx, Asset asset, long units) {
        PayeeTable.Turnover before = turnover.get(tx, asset.code());
        long inflow = asset.add("The total that payees have ever earned", before.inflow(), Math.max(0, units));
        long outflow = asset.add("The total ever taken back from payees", before.outflow(), Math.max(0, -units));
        turnover.put(tx, asset.code(), new PayeeTable.Turnover(inflow, outflow));
    }
}
