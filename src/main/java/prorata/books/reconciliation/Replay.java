package prorata.books.reconciliation;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import prorata.ledger.journal.Account;
import prorata.platform.store.View;
import prorata.refusal.Refusal;

/** Reads the postings in order, and checks each balance against the account's previous one. */
final class Replay {
    /** A power of two. An account that has lost its slot is read again, with the balance of its last posting. */
    private static final int SLOTS = 1 << 18;

    private final Run run;
    private final @Nullable Running[] recent = new Running[SLOTS];

    private record Posted(Booked entry, long account, long amount, long balance) {}

    private static final class Running {
        final long id;
        final String name;
        final String asset;
        final @Nullable String earner;
        final boolean debt;
        long balance;

        Running(long id, String name, String asset, long balance) {
            Optional<Account.OfPayee> owner = new Account(name).ofPayee();
            this.id = id;
            this.name = name;
            this.asset = asset;
            this.balance = balance;
            this.debt = owner.filter(of -> of.pocket() == Account.Pocket.DEBT).isPresent();
            this.earner = owner.filter(
                            of -> of.pocket() != Account.Pocket.ESCROW && of.pocket() != Account.Pocket.CREDITS)
                    .map(of -> of.payee().value())
                    .orElse(null);
        }
    }

    Replay(Run run) {
        this.run = run;
    }

    /** Gives the entries their postings. */
    void post(Stretch stretch) {
        List<Posted> postings = new ArrayList<>();
        stretch.join(
                "postings",
                """
                SELECT entry_id AS id, account_id, amount, balance FROM postings
                WHERE entry_id > ? AND entry_id <= ? ORDER BY entry_id, position""",
                (entry, row) -> postings.add(
                        new Posted(entry, row.number("account_id"), row.number("amount"), row.number("balance"))));
        Map<Long, Running> accounts = accountsOf(stretch, postings);
        for (Posted posting : postings) {
            Running account = accounts.get(posting.account());
            if (account == null) {
                run.found(
                        Check.LINKS,
                        "The " + posting.entry() + " posts to account " + posting.account() + ", which is missing.");
            } else {
                apply(stretch.view(), posting, account);
            }
        }
    }

    private void apply(View view, Posted posting, Running account) {
        Booked entry = posting.entry();
        Supplier<String> what = () -> "The balance of " + Refusal.quote(account.name) + " after " + entry;
        run.expect(
                view,
                Check.RUNNING_BALANCES,
                what,
                account.asset,
                posting.balance(),
                "the postings",
                account.balance + posting.amount());
        if (account.debt
                ? posting.balance() > 0
                : posting.balance() < 0 && !new Account(account.name).mayGoNegative()) {
            run.found(
                    Check.NEGATIVE_BALANCES,
                    what.get() + " is " + run.asset(view, account.asset).format(posting.balance())
                            + ", on the wrong side of zero.");
        }
        if (!account.asset.equals(entry.asset())) {
            run.found(
                    Check.LINKS,
                    "The " + entry + " posts to " + Refusal.quote(account.name) + " in another asset than its own.");
        }
        account.balance = posting.balance();
        entry.postings().add(new Booked.Line(account.name, account.earner, posting.amount(), posting.balance()));
    }

    private Map<Long, Running> accountsOf(Stretch stretch, List<Posted> postings) {
        Map<Long, Running> accounts = new HashMap<>();
        Set<Long> missing = new HashSet<>();
        for (Posted posting : postings) {
            Running known = recent[slotOf(posting.account())];
            if (known != null && known.id == posting.account()) {
                accounts.put(known.id, known);
            } else {
                missing.add(posting.account());
            }
        }
        View view = stretch.view();
        for (Running account : view.listIn(
                "SELECT id, name, asset, "
                        + AccountCheck.balanceAfter(stretch.range().after())
                        + " AS balance FROM accounts a WHERE id IN (?)",
                row -> new Running(
                        row.number("id"),
                        row.text("name"),
                        run.asset(view, row.text("asset")).code(),
                        row.number("balance")),
                missing)) {
            accounts.put(account.id, account);
            recent[slotOf(account.id)] = account;
        }
        return accounts;
    }

    private static int slotOf(long account) {
        return (int) (account & (SLOTS - 1));
    }
}
