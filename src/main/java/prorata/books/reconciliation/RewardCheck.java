package prorata.books.reconciliation;

import java.math.BigDecimal;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import prorata.ledger.journal.Account;
import prorata.ledger.journal.EntryKind;
import prorata.ledger.reward.RewardBatch;
import prorata.money.Asset;
import prorata.platform.store.Row;
import prorata.platform.store.View;

/** Each pool was reserved whole, and holds exactly the shares that are not yet paid. */
final class RewardCheck {
    private final Run run;

    RewardCheck(Run run) {
        this.run = run;
    }

    void examine(Stretch stretch) {
        stretch.eachSubject(
                stretch.of(Set.of(EntryKind.REWARD_RESERVE, EntryKind.REWARD)),
                "rewards",
                "source, amount",
                (entry, reward) -> {
                    if (entry.kind() == EntryKind.REWARD_RESERVE) {
                        stretch.expectPosted(
                                Check.REWARDS,
                                entry,
                                new Account(reward.text("source")),
                                "rewards",
                                -reward.number("amount"));
                    } else {
                        stretch.expectPosted(
                                Check.REWARDS,
                                entry,
                                Account.rewardPool(reward.id("id")),
                                "parts",
                                -entry.sumOfParts());
                    }
                });
    }

    void examinePools() {
        Map<Long, BigDecimal> batches = sumBatches();
        List<Range.Quota> quotas =
                List.of(new Range.Quota("rewards", "id", 1000), new Range.Quota("reward_batches", "reward_id", 10_000));
        run.sweep(Range.ALL, quotas, (view, range) -> {
            Map<Long, BigDecimal> unpaid = new HashMap<>();
            range.each(
                    view,
                    "SELECT id, reward_id FROM reward_batches WHERE reward_id > ? AND reward_id <= ?",
                    batch -> unpaid.merge(
                            batch.number("reward_id"),
                            batches.getOrDefault(batch.number("id"), BigDecimal.ZERO),
                            BigDecimal::add));
            range.each(view, """
                    SELECT r.id, r.entry_id, r.amount - r.paid AS unpaid, (SELECT e.asset FROM entries e WHERE e.id = r.entry_id) AS asset,
                        COALESCE((SELECT a.balance FROM accounts a WHERE a.name = 'rewards:' || r.id), 0) AS balance
                    FROM rewards r WHERE r.id > ? AND r.id <= ?""", reward -> {
                if (reward.number("entry_id") <= run.head()) {
                    Asset asset = run.asset(view, reward.text("asset"));
                    BigDecimal shares = unpaid.getOrDefault(reward.number("id"), BigDecimal.ZERO);
                    expectUnpaid(view, reward, "the postings to its pool", reward.number("balance"));
                    expectUnpaid(view, reward, "the shares still to pay", asset.units("A share", shares));
                }
            });
        });
    }

    /** A batch never changes, so its sum may be read first, and counted later if the batch is still there. */
    private Map<Long, BigDecimal> sumBatches() {
        Map<Long, BigDecimal> sums = new HashMap<>();
        run.sweep(
                "reward_batches",
                100,
                (view, range) -> range.each(
                        view,
                        "SELECT * FROM reward_batches WHERE id > ? AND id <= ?",
                        batch -> sums.put(
                                batch.number("id"),
                                RewardBatch.ofColumn(batch.text("shares")).total())));
        return sums;
    }

    private void expectUnpaid(View view, Row reward, String source, long units) {
        Supplier<String> what = () -> "The unpaid amount of reward " + reward.id("id");
        run.expect(view, Check.REWARDS, what, reward.text("asset"), reward.number("unpaid"), source, units);
    }
}
