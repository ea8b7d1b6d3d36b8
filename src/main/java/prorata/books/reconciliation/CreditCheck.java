package prorata.books.reconciliation;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import prorata.ledger.journal.Account;
import prorata.ledger.journal.EntryKind;
import prorata.platform.store.View;

/** Each lot was minted by its entry, and all of it is unspent, expired or spent on sales that say the same. */
final class CreditCheck {
    private final Run run;

    private record Spent(long amount, long returned) {
        static final Spent NOTHING = new Spent(0, 0);

        Spent plus(Spent other) {
            return new Spent(amount + other.amount, returned + other.returned);
        }
    }

    CreditCheck(Run run) {
        this.run = run;
    }

    void examine(Stretch stretch) {
        stretch.eachRecord(
                "credit_lots",
                "COALESCE(minted_for, payee) AS payee, source, amount",
                Set.of(EntryKind.CREDIT_MINT),
                (entry, lot) -> {
                    stretch.expectPosted(
                            Check.CREDITS,
                            entry,
                            Account.of(lot.name("payee"), Account.Pocket.CREDITS),
                            "lots",
                            lot.number("amount"));
                    stretch.expectPosted(
                            Check.CREDITS, entry, new Account(lot.text("source")), "lots", -lot.number("amount"));
                });
        stretch.eachSubject(
                stretch.of(Set.of(EntryKind.CREDIT_EXPIRY, EntryKind.CREDIT_VOID)),
                "credit_lots",
                "source, expired, void_reason",
                (entry, lot) -> {
                    if ((entry.kind() == EntryKind.CREDIT_VOID) != (lot.textOrNull("void_reason") != null)) {
                        run.found(
                                Check.CREDITS,
                                "The " + entry + " ends lot " + entry.subject() + " in another way than the lot says.");
                    }
                    if (entry.postedTo(new Account(lot.text("source"))) <= 0) {
                        run.found(
                                Check.CREDITS,
                                "The " + entry + " returns nothing to the source of lot " + entry.subject() + ".");
                    }
                    if (entry.postedTo(new Account(lot.text("source"))) > lot.number("expired")) {
                        run.found(
                                Check.CREDITS,
                                "The " + entry + " returns more than has expired of lot " + entry.subject() + ".");
                    }
                });
        examineSales(stretch);
    }

    void examineLots() {
        List<Range.Quota> quotas =
                List.of(new Range.Quota("credit_lots", "id", 2000), new Range.Quota("credit_spends", "lot_id", 10_000));
        run.sweep(
                Range.ALL,
                quotas,
                (view, range) -> range.each(
                        view,
                        """
                SELECT id, asset, amount, remaining + expired - reclaimed + COALESCE(
                    (SELECT CAST(SUM(s.amount - s.returned) AS BIGINT) FROM credit_spends s WHERE s.lot_id = l.id), 0) AS found
                FROM credit_lots l WHERE id > ? AND id <= ?""",
                        lot -> run.expect(
                                view,
                                Check.CREDITS,
                                () -> "Credit lot " + lot.id("id"),
                                lot.text("asset"),
                                lot.number("amount"),
                                "its unspent, spent and expired credits",
                                lot.number("found"))));
    }

    private void examineSales(Stretch stretch) {
        View view = stretch.view();
        Map<Long, Spent> spends = new HashMap<>();
        stretch.join(
                "credit_spends",
                "SELECT distribution_id AS id, amount, returned FROM credit_spends WHERE distribution_id > ? AND distribution_id <= ?",
                (entry, spend) -> spends.merge(
                        entry.id(), new Spent(spend.number("amount"), spend.number("returned")), Spent::plus));
        stretch.join(
                "distributions",
                // What corrections took is no refund, as far as those who gained still have it.
                """
                SELECT id, amount, COALESCE((SELECT CAST(SUM(g.amount - g.clawed_back) AS BIGINT) FROM corrections c
                    JOIN earnings g ON g.entry_id = c.id WHERE c.corrects = d.id AND g.amount > 0), 0) AS moved
                FROM distributions d WHERE id > ? AND id <= ? AND payer IS NOT NULL""",
                (entry, sale) -> {
                    Spent spent = spends.getOrDefault(entry.id(), Spent.NOTHING);
                    run.expect(
                            view,
                            Check.CREDITS,
                            () -> "Distribution " + entry.id(),
                            entry.asset(),
                            sale.number("amount"),
                            "the credits spent on it",
                            spent.amount());
                    run.expect(
                            view,
                            Check.CREDITS,
                            () -> "What was clawed back of distribution " + entry.id(),
                            entry.asset(),
                            entry.parts().stream()
                                            .mapToLong(Booked.Earned::clawedBack)
                                            .sum()
                                    - sale.number("moved"),
                            "the credits returned",
                            spent.returned());
                });
    }
}
