package prorata.ledger.reward;

import static java.util.Objects.requireNonNullElse;

import java.time.Instant;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import prorata.ledger.governance.Terms;
import prorata.ledger.journal.Account;
import prorata.ledger.journal.Assets;
import prorata.ledger.journal.Entry;
import prorata.ledger.journal.Origin;
import prorata.ledger.journal.Timeline;
import prorata.money.Asset;
import prorata.platform.store.ListFilter;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.Row;
import prorata.platform.store.Select;
import prorata.platform.store.Transaction;
import prorata.platform.store.View;
import prorata.platform.value.Id;
import prorata.platform.value.Name;
import prorata.refusal.Refusal;

final class RewardTable {
    private static final String SELECT = """
            SELECT r.*, e.asset, e.principal, e.reference, e.memo, e.metadata, e.occurred_at, e.recorded_at
            FROM rewards r JOIN entries e ON e.id = r.entry_id""";

    record Unpaid(Id id, RewardBatch batch, Instant dueAt) {}

    private RewardTable() {}

    static void insert(Transaction tx, Id id, Entry reserve, RewardRequest request, Pool pool) {
        tx.defer(
                "INSERT INTO rewards (id, entry_id, program, period, source, amount, payees, due_at) VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
                id,
                reserve.id(),
                request.program(),
                request.period(),
                Account.source(request.source()).name(),
                pool.units(),
                pool.shares().size(),
                reserve.origin().occurredAt().plus(requireNonNullElse(request.hold(), Terms.DEFAULT_HOLD)));
        pool.batches()
                .forEach(batch -> tx.defer(
                        "INSERT INTO reward_batches (id, reward_id, shares) VALUES (?, ?, ?)",
                        tx.nextId("reward_batches"),
                        id,
                        batch));
    }

    static Optional<Id> find(View view, Name program, Name period) {
        return view.one(
                "SELECT id FROM rewards WHERE program = ? AND period = ?", row -> row.id("id"), program, period);
    }

    static Unpaid nextUnpaid(View view, Id reward) {
        return view.one(
                        "SELECT b.id, b.shares, r.due_at FROM reward_batches b JOIN rewards r ON r.id = b.reward_id WHERE b.reward_id = ? ORDER BY b.id LIMIT 1",
                        row -> new Unpaid(row.id("id"), RewardBatch.ofColumn(row.text("shares")), row.time("due_at")),
                        reward)
                .orElseThrow();
    }

    static void markPaid(Transaction tx, Id reward, Unpaid batch, long units) {
        tx.update("DELETE FROM reward_batches WHERE id = ?", batch.id());
        tx.update("UPDATE rewards SET paid = paid + ? WHERE id = ?", units, reward);
    }

    static Reward get(View view, Assets assets, Id id) {
        return view.one(SELECT + " WHERE r.id = ?", row -> read(view, assets, row), id)
                .orElseThrow(() -> Refusal.notFound("reward", id));
    }

    static Page<Reward> page(View view, Assets assets, @Nullable Name program, ListFilter filter, Paging paging) {
        return Timeline.spanOf(view, filter)
                .narrow(new Select(SELECT).where("r.program = ?", program), "rewards", "r.id")
                .page(view, paging, row -> read(view, assets, row), Select.Key.number("r.id"));
    }

    private static Reward read(View view, Assets assets, Row row) {
        Asset asset = assets.get(view, row.text("asset"));
        return new Reward(
                row.id("id"),
                row.number("paid") == row.number("amount") ? Reward.State.COMPLETED : Reward.State.PAYING,
                row.name("program"),
                row.name("period"),
                asset.code(),
                asset.amount(row.number("amount")),
                asset.amount(row.number("paid")),
                row.integer("payees"),
                row.text("source"),
                null,
                Origin.read(row),
                row.time("recorded_at"));
    }
}
