package prorata.books.reconciliation;

import static java.util.Objects.requireNonNullElse;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import prorata.ledger.journal.Account;
import prorata.money.Fraction;
import prorata.platform.store.Row;
import prorata.platform.store.View;
import prorata.platform.value.Name;
import prorata.refusal.Refusal;

/**
 * Each deal's totals are the sums of its charges, earnings, releases and recoupments, and obey the formula. Earnings and
 * recoupments are only ever added, so each read of deals first sums those that have come since the last.
 */
final class DealTotalCheck {
    private static final int ROWS_PER_READ = 20_000;
    private static final int DEALS_PER_READ = 100;

    private final Run run;
    private final Sums earned = new Sums("deal_earnings", "t.asset");
    private final Sums recouped = new Sums("recoupments", "(SELECT e.asset FROM entries e WHERE e.id = t.id)");

    /** The amounts in one table, by deal. */
    private final class Sums {
        private final String table;
        private final String sql;
        private final Map<Long, BigDecimal> byDeal = new HashMap<>();
        private long last = Long.MIN_VALUE;

        Sums(String table, String asset) {
            this.table = table;
            this.sql = "SELECT t.id, t.deal_id, t.amount, " + asset + " AS asset FROM " + table
                    + " t WHERE t.id > ? AND t.id <= ? ORDER BY t.id";
        }

        void addAll() {
            run.sweep(table, ROWS_PER_READ, this::add);
        }

        void catchUp(View view) {
            add(view, new Range(last, Long.MAX_VALUE));
        }

        BigDecimal of(long deal) {
            return byDeal.getOrDefault(deal, BigDecimal.ZERO);
        }

        private void add(View view, Range range) {
            range.each(view, sql, row -> {
                byDeal.merge(row.number("deal_id"), amountOf(view, row, "amount"), BigDecimal::add);
                last = row.number("id");
            });
        }
    }

    DealTotalCheck(Run run) {
        this.run = run;
    }

    void examine() {
        earned.addAll();
        recouped.addAll();
        run.sweep("deals", DEALS_PER_READ, (view, range) -> {
            earned.catchUp(view);
            recouped.catchUp(view);
            Set<Name> claimedFrom = new HashSet<>();
            range.each(view, """
                    SELECT d.*, COALESCE((SELECT CAST(SUM(c.amount) AS BIGINT) FROM deal_charges c WHERE c.deal_id = d.id), 0) AS charges
                    FROM deals d WHERE d.id > ? AND d.id <= ?""", deal -> {
                examineTotals(view, deal);
                if (claimOf(view, deal).signum() > 0) {
                    claimedFrom.add(deal.name("payee"));
                }
            });
            claimedFrom.forEach(payee -> examineClaims(view, payee));
        });
    }

    private void examineTotals(View view, Row deal) {
        long id = deal.number("id");
        BigDecimal charged = amountOf(view, deal, "charged");
        BigDecimal released = new BigDecimal(deal.text("released"));
        expect(id, "been charged", charged, "its charges make", amountOf(view, deal, "charges"));
        expect(id, "earned", new BigDecimal(deal.text("earned")), "its earnings make", earned.of(id));
        expect(id, "released", released, "its releases make", releasesOf(view, id));
        expect(id, "recouped", amountOf(view, deal, "recouped"), "its entries make", recouped.of(id));
        expect(
                id,
                "recouped",
                amountOf(view, deal, "recouped"),
                "the formula makes",
                reachOf(view, deal).min(charged));
        if (released.signum() < 0 || released.compareTo(earned.of(id).max(BigDecimal.ZERO)) > 0) {
            run.found(
                    Check.DEALS,
                    "Deal " + id + " has released " + released.toPlainString() + ", which it has not earned.");
        }
    }

    private BigDecimal releasesOf(View view, long deal) {
        List<BigDecimal> releases = view.list(
                "SELECT r.*, (SELECT p.state FROM payouts p WHERE p.id = r.payout_id) AS state FROM deal_releases r WHERE r.deal_id = ?",
                row -> {
                    String state =
                            requireNonNullElse(row.textOrNull("state"), row.number("payout_id") == 0 ? "" : "missing");
                    if (Set.of("cancelled", "failed", "returned", "missing").contains(state)) {
                        run.found(
                                Check.DEALS,
                                "Deal " + deal + " has released money for payout " + row.number("payout_id")
                                        + ", which is " + state + ".");
                    }
                    return new BigDecimal(row.text("amount"));
                },
                deal);
        return releases.stream().reduce(BigDecimal.ZERO, BigDecimal::add);
    }

    /** Whatever has left a payee must have been released, so what their deals could still claim is still there. */
    private void examineClaims(View view, Name payee) {
        Map<String, BigDecimal> claims = new HashMap<>();
        Map<String, BigDecimal> money = new HashMap<>();
        view.each(
                "SELECT d.*, COALESCE(s.currency, s.code) AS currency FROM deals d JOIN assets s ON s.code = d.asset WHERE d.payee = ?",
                deal -> claims.merge(deal.text("currency"), claimOf(view, deal), BigDecimal::add),
                payee);
        view.each(
                "SELECT a.asset, a.balance, COALESCE(s.currency, s.code) AS currency FROM accounts a JOIN assets s ON s.code = a.asset WHERE a.name IN (?, ?)",
                account -> money.merge(account.text("currency"), amountOf(view, account, "balance"), BigDecimal::add),
                Account.of(payee, Account.Pocket.AVAILABLE).name(),
                Account.of(payee, Account.Pocket.DEBT).name());
        claims.forEach((currency, claim) -> {
            if (claim.compareTo(money.getOrDefault(currency, BigDecimal.ZERO).max(BigDecimal.ZERO)) > 0) {
                run.found(
                        Check.DEALS,
                        "The deals of " + Refusal.quote(payee) + " could claim " + claim.toPlainString() + " "
                                + currency + ", which is more than they have: money has left without being released.");
            }
        });
    }

    private BigDecimal claimOf(View view, Row deal) {
        return reachOf(view, deal).subtract(amountOf(view, deal, "recouped"));
    }

    /** What it would recoup, were there no end to its charges. */
    private BigDecimal reachOf(View view, Row deal) {
        Fraction rate = Fraction.parse(deal.text("rate"));
        return new BigDecimal(deal.text("earned"))
                .subtract(new BigDecimal(deal.text("released")))
                .multiply(new BigDecimal(rate.numerator()))
                .divide(
                        new BigDecimal(rate.denominator()),
                        run.asset(view, deal.text("asset")).scale(),
                        RoundingMode.DOWN)
                .max(BigDecimal.ZERO);
    }

    private BigDecimal amountOf(View view, Row row, String column) {
        return run.asset(view, row.text("asset")).amount(row.number(column));
    }

    private void expect(long deal, String verb, BigDecimal actual, String source, BigDecimal due) {
        if (actual.compareTo(due) != 0) {
            run.found(
                    Check.DEALS,
                    "Deal " + deal + " has " + verb + " " + actual.toPlainString() + ", but " + source + " it "
                            + due.toPlainString() + ".");
        }
    }
}
