package prorata.books.reconciliation;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import prorata.ledger.journal.Account;
import prorata.money.Asset;
import prorata.platform.store.View;
import prorata.platform.value.Name;
import prorata.refusal.Refusal;

/** Stored balances agree with the postings, sum to zero, and are what each payee's earnings, payouts and lots say. */
final class AccountCheck {
    private static final int ACCOUNTS_PER_READ = 1000;

    private final Run run;
    private final Totals totals;
    private final Map<Asset, BigDecimal> sums = new HashMap<>();

    /** @param atHead the balance when the run began */
    private record Stored(Name payee, Account.Pocket pocket, String asset, long balance, long atHead) {
        Totals.PayeeKey key() {
            return new Totals.PayeeKey(asset, payee.value());
        }

        String describe() {
            return "The balance of " + Refusal.quote(Account.of(payee, pocket));
        }
    }

    AccountCheck(Run run, Totals totals) {
        this.run = run;
        this.totals = totals;
    }

    /**
     * SQL for the balance of {@code accounts a} after an entry. Given a plain equality, PostgreSQL may walk back through
     * all postings until it meets the account, which for a dormant one is the whole journal.
     */
    static String balanceAfter(long entry) {
        return "COALESCE((SELECT p.balance FROM postings p WHERE (p.account_id, p.entry_id) <= (a.id, " + entry
                + ") AND p.account_id >= a.id ORDER BY p.account_id DESC, p.entry_id DESC, p.position DESC LIMIT 1), 0)";
    }

    void examine() {
        run.sweep("accounts", ACCOUNTS_PER_READ, this::examine);
        sums.forEach((asset, sum) -> {
            if (sum.signum() != 0) {
                run.found(Check.ASSET_SUMS, "The balances in " + asset.code() + " sum to " + sum.toPlainString() + ".");
            }
        });
        totals.payees().forEach((key, left) -> {
            if (left.pendingAtHead != 0) {
                run.found(Check.PENDING, key.describe() + " has unsettled earnings, but no pending account.");
            }
            if (left.escrowAtHead != 0) {
                run.found(Check.PAYOUTS, key.describe() + " has open payouts, but no escrow account.");
            }
        });
    }

    private void examine(View view, Range range) {
        List<Stored> ofPayees = new ArrayList<>();
        range.each(
                view,
                "SELECT name, asset, balance, " + balanceAfter(Long.MAX_VALUE) + " AS posted, "
                        + balanceAfter(run.head()) + " AS at_head FROM accounts a WHERE id > ? AND id <= ?",
                row -> {
                    Account account = new Account(row.text("name"));
                    Asset asset = run.asset(view, row.text("asset"));
                    long balance = row.number("balance");
                    long posted = row.number("posted");
                    long atHead = row.number("at_head");
                    run.expect(
                            view,
                            Check.STORED_BALANCES,
                            () -> "The balance of " + Refusal.quote(account),
                            asset.code(),
                            balance,
                            "its postings",
                            posted);
                    if (balance < 0 && !account.mayGoNegative()) {
                        run.found(
                                Check.NEGATIVE_BALANCES,
                                "The balance of " + Refusal.quote(account) + " is " + asset.format(balance) + ".");
                    }
                    // The stored balance, less what has been posted since the head.
                    sums.merge(
                            asset,
                            asset.amount(balance).subtract(asset.amount(posted)).add(asset.amount(atHead)),
                            BigDecimal::add);
                    account.ofPayee()
                            .ifPresent(of ->
                                    ofPayees.add(new Stored(of.payee(), of.pocket(), asset.code(), balance, atHead)));
                });
        ofPayees.forEach(account -> compareWithTotals(view, account));
        requirePayees(view, ofPayees);
        requireDebtOrAvailable(view, ofPayees);
        compareWithLots(
                view,
                ofPayees.stream()
                        .filter(account -> account.pocket() == Account.Pocket.CREDITS)
                        .toList());
    }

    /** A total that has met its account is cleared, so that those without one are left over. */
    private void compareWithTotals(View view, Stored account) {
        if (account.pocket() == Account.Pocket.PENDING) {
            Totals.OfPayee due = totals.of(account.asset(), account.payee().value());
            run.expect(
                    view,
                    Check.PENDING,
                    account::describe,
                    account.asset(),
                    account.atHead(),
                    "the unsettled earnings",
                    due.pendingAtHead);
            due.pendingAtHead = 0;
        } else if (account.pocket() == Account.Pocket.ESCROW) {
            Totals.OfPayee due = totals.of(account.asset(), account.payee().value());
            run.expect(
                    view,
                    Check.PAYOUTS,
                    account::describe,
                    account.asset(),
                    account.atHead(),
                    "the open payouts",
                    due.escrowAtHead);
            due.escrowAtHead = 0;
        }
    }

    private void requirePayees(View view, List<Stored> accounts) {
        Set<String> unknown = accounts.stream()
                .map(account -> account.payee().value())
                .collect(Collectors.toCollection(HashSet::new));
        view.listIn("SELECT id FROM payees WHERE id IN (?)", row -> row.text("id"), unknown)
                .forEach(unknown::remove);
        unknown.forEach(payee -> run.found(Check.LINKS, Refusal.quote(payee) + " has accounts, but no row in payees."));
    }

    private void requireDebtOrAvailable(View view, List<Stored> accounts) {
        List<Stored> debts = accounts.stream()
                .filter(account -> account.pocket() == Account.Pocket.DEBT && account.balance() != 0)
                .toList();
        Set<Totals.PayeeKey> inFunds = Set.copyOf(view.listIn(
                "SELECT name, asset FROM accounts WHERE balance <> 0 AND name IN (?)",
                row -> new Totals.PayeeKey(
                        row.text("asset"),
                        new Account(row.text("name"))
                                .ofPayee()
                                .orElseThrow()
                                .payee()
                                .value()),
                debts.stream()
                        .map(debt -> Account.of(debt.payee(), Account.Pocket.AVAILABLE)
                                .name())
                        .toList()));
        debts.stream()
                .filter(debt -> inFunds.contains(debt.key()))
                .forEach(debt -> run.found(
                        Check.DEBT,
                        Refusal.quote(debt.payee()) + " has both debt and available money in " + debt.asset() + "."));
    }

    private void compareWithLots(View view, List<Stored> accounts) {
        Map<Totals.PayeeKey, Long> unspent = view
                .listIn(
                        """
                        SELECT payee, asset, CAST(SUM(remaining) AS BIGINT) AS remaining FROM credit_lots
                        WHERE remaining > 0 AND payee IN (?) GROUP BY payee, asset""",
                        row -> Map.entry(
                                new Totals.PayeeKey(row.text("asset"), row.text("payee")), row.number("remaining")),
                        accounts.stream().map(Stored::payee).toList())
                .stream()
                .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));
        accounts.forEach(account -> run.expect(
                view,
                Check.CREDITS,
                account::describe,
                account.asset(),
                account.balance(),
                "the lots",
                unspent.getOrDefault(account.key(), 0L)));
    }
}
