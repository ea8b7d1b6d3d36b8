package prorata.books.reconciliation;

import static java.util.Objects.requireNonNullElse;

import java.math.BigDecimal;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import prorata.ledger.journal.Account;
import prorata.ledger.journal.EntryKind;
import prorata.ledger.reward.Reward;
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

    /** A batch never changes, so its sum may be read first, and counted later if the batch is still there. */
    void examinePools() {
        Map<Long, BigDecimal> batches = new HashMap<>();
        run.sweep(
                "reward_batches",
                100,
                (view, range) -> range.each(view, "SELECT * FROM reward_batches WHERE id > ? AND id <= ?", batch -> {
                    batches.put(
                            batch.number("id"),
                            RewardBatch.ofColumn(batch.text("shares")).shares().stream()
                                    .map(Reward.RewardPart::amount)
                                    .reduce(BigDecimal.ZERO, BigDecimal::add));
                }));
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
                        (SELECT a.balance FROM accounts a WHERE a.name = 'rewards:' || r.id) AS balance
                    FROM rewards r WHERE r.id > ? AND r.id <= ?""", reward -> {
                if (reward.number("entry_id") <= run.head()) {
                    examinePool(view, reward, unpaid.getOrDefault(reward.number("id"), BigDecimal.ZERO));
                }
            });
        });
    }

    private void examinePool(View view, Row reward, BigDecimal shares) {
        Asset asset = run.asset(view, reward.text("asset"));
        Supplier<String> what = () -> "The unpaid amount of reward " + reward.id("id");
        long unpaid = reward.number("unpaid");
        run.expect(
                view,
                Check.REWARDS,
                what,
                asset.code(),
                unpaid,
                "the postings to its pool",
                requireNonNullElse(reward.numberOrNull("balance"), 0L));
        run.expect(
                view,
                Check.REWARDS,
                what,
                asset.code(),
                unpaid,
                "the shares still to pay",
                asset.units("A share", shares));
    }
}
