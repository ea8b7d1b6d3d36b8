package prorata.ledger.deal;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.util.List;
import prorata.ledger.journal.Entry;
import prorata.platform.store.Row;
import prorata.platform.store.Transaction;
import prorata.platform.store.View;
import prorata.platform.value.Id;

/** deal_releases: which payout took each part of what a deal has released. The parts sum to it. */
final class ReleaseTable {
    private static final Id NONE = new Id(0);

    /** @param hold the entry that held the payout */
    record Release(Id deal, Id hold, BigDecimal amount) {}

    private ReleaseTable() {}

    static void addForPayout(Transaction tx, Id deal, Entry hold, BigDecimal amount) {
        insert(tx, new Release(deal, hold.id(), amount), requireNonNull(hold.subject()));
    }

    /** For money that no payout will bring back. */
    static void addForGood(Transaction tx, Id deal, BigDecimal amount) {
        tx.one("SELECT * FROM deal_releases WHERE deal_id = ? AND hold = 0", ReleaseTable::read, deal)
                .ifPresentOrElse(
                        earlier -> change(tx, earlier, amount),
                        () -> insert(tx, new Release(deal, NONE, amount), NONE));
    }

    /** In the order of their deals. */
    static List<Release> ofPayout(View view, Id payout) {
        return view.list(
                "SELECT * FROM deal_releases WHERE payout_id = ? ORDER BY deal_id", ReleaseTable::read, payout);
    }

    static void remove(Transaction tx, Id payout) {
        tx.update("DELETE FROM deal_releases WHERE payout_id = ?", payout);
    }

    /** Newest first, so that a payout which comes back cannot take back the release of one that stands. */
    static void lower(Transaction tx, Id deal, BigDecimal amount) {
        BigDecimal left = amount;
        while (left.signum() > 0) {
            Release newest = tx.one(
                            "SELECT * FROM deal_releases WHERE deal_id = ? ORDER BY hold DESC LIMIT 1",
                            ReleaseTable::read,
                            deal)
                    .orElseThrow();
            BigDecimal part = left.min(newest.amount());
            change(tx, newest, part.negate());
            left = left.subtract(part);
        }
    }

    private static void insert(Transaction tx, Release release, Id payout) {
        tx.defer(
                "INSERT INTO deal_releases (deal_id, hold, payout_id, amount) VALUES (?, ?, ?, ?)",
                release.deal(),
                release.hold(),
                payout,
                release.amount().toPlainString());
    }

    private static void change(Transaction tx, Release release, BigDecimal by) {
        BigDecimal amount = release.amount().add(by);
        if (amount.signum() == 0) {
            tx.update("DELETE FROM deal_releases WHERE deal_id = ? AND hold = ?", release.deal(), release.hold());
        } else {
            tx.update(
                    "UPDATE deal_releases SET amount = ? WHERE deal_id = ? AND hold = ?",
                    amount.toPlainString(),
                    release.deal(),
                    release.hold());
        }
    }

    private static Release read(Row row) {
        return new Release(row.id("deal_id"), row.id("hold"), new BigDecimal(row.text("amount")));
    }
}
