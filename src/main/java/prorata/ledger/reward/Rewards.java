package prorata.ledger.reward;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;
import prorata.ledger.earning.Earnings;
import prorata.ledger.earning.Part;
import prorata.ledger.journal.Account;
import prorata.ledger.journal.Assets;
import prorata.ledger.journal.Entry;
import prorata.ledger.journal.EntryKind;
import prorata.ledger.journal.Journal;
import prorata.ledger.journal.Origin;
import prorata.ledger.journal.Postings;
import prorata.ledger.payee.Funds;
import prorata.money.Asset;
import prorata.platform.events.EventType;
import prorata.platform.events.Events;
import prorata.platform.idempotency.Action;
import prorata.platform.idempotency.Call;
import prorata.platform.idempotency.Once;
import prorata.platform.idempotency.Reply;
import prorata.platform.json.Json;
import prorata.platform.store.ListFilter;
import prorata.platform.store.OperationClass;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.Store;
import prorata.platform.store.Transaction;
import prorata.platform.store.View;
import prorata.platform.value.Id;
import prorata.platform.value.Name;
import prorata.platform.workflow.LongWork;
import prorata.platform.workflow.WorkflowQueue;
import prorata.refusal.Code;
import prorata.refusal.Refusal;

@Service
public class Rewards extends LongWork {
    private final Action<Reward> reserving = new Action<>("reward", OperationClass.BATCH, this::get);
    private final Store store;
    private final RewardTable table;
    private final Assets assets;
    private final Journal journal;
    private final Earnings earnings;
    private final Funds funds;
    private final Events events;

    Rewards(
            Store store,
            WorkflowQueue workflows,
            RewardTable table,
            Assets assets,
            Journal journal,
            Earnings earnings,
            Funds funds,
            Events events) {
        super(store, workflows);
        this.store = store;
        this.table = table;
        this.assets = assets;
        this.journal = journal;
        this.earnings = earnings;
        this.funds = funds;
        this.events = events;
    }

    /** The pool is divided here, on the caller's thread: with 100,000 scores that is too slow for the writer's. */
    public Reply<Reward> create(Call call, RewardRequest request) {
        Asset asset = store.read(view -> assets.get(view, request.asset()));
        long pool = asset.positiveUnits("amount", request.amount());
        List<Reward.RewardPart> shares = RewardBatch.divide(asset, pool, request.scores());
        List<String> batches = OperationClass.inBatches(shares).stream()
                .map(batch -> Json.text(new RewardBatch(batch)))
                .toList();

        Reply<Reward> reply = new Once<>(call, reserving, request, tx -> {
                    Origin origin = Origin.of(tx, call.caller(), request);
                    requireFirst(tx, request, asset);
                    Id id = tx.nextId("rewards");
                    Entry entry = journal.post(
                            tx,
                            EntryKind.REWARD_RESERVE,
                            id,
                            origin,
                            new Postings(asset).move(Account.source(request.source()), Account.rewardPool(id), pool));
                    funds.countTurnover(tx, asset, pool);
                    table.insert(tx, id, entry, request, pool, shares.size(), batches);
                    begin(tx, id, origin.principal());
                    events.publish(tx, EventType.REWARD_CREATED, id);
                    return get(tx, id);
                })
                .in(store);
        if (reply.kind() == Reply.Kind.DRY_RUN) {
            return reply.with(reply.value().showing(shares));
        }
        drive(reply.value().id());
        return reply.with(store.read(view -> get(view, reply.value().id())));
    }

    public Reward get(View view, Id id) {
        return table.get(view, id);
    }

    public Page<Reward> list(View view, @Nullable Name program, ListFilter filter, Paging paging) {
        return table.page(view, program, filter, paging);
    }

    @Override
    public String name() {
        return "reward";
    }

    @Override
    protected boolean doBatch(Transaction tx, Id id) {
        Reward reward = get(tx, id);
        Asset asset = assets.get(tx, reward.asset());
        RewardTable.Unpaid unpaid = table.nextUnpaid(tx, id);
        List<Part> parts = unpaid.batch().shares().stream()
                .map(share -> new Part(share.payee(), asset.units("amount", share.amount()), Part.Kind.REWARD, null))
                .toList();
        Entry entry = journal.post(
                tx, EntryKind.REWARD, id, reward.origin(), Earnings.postings(asset, Account.rewardPool(id), parts));
        earnings.record(tx, entry, asset, parts, unpaid.dueAt());
        table.markPaid(tx, id, unpaid, parts.stream().mapToLong(Part::units).sum());
        boolean more = journal.balance(tx, Account.rewardPool(id), asset) > 0;
        if (!more) {
            events.publish(tx, EventType.REWARD_COMPLETED, id);
        }
        return more;
    }

    private void requireFirst(Transaction tx, RewardRequest request, Asset dividedIn) {
        table.find(tx, request.program(), request.period()).ifPresent(earlier -> {
            throw new Refusal(
                    Code.ALREADY_REWARDED,
                    "Reward " + earlier + " has already divided this program and period. Give another period.");
        });
        if (!assets.get(tx, request.asset()).equals(dividedIn)) {
            throw Refusal.invalidState(
                    "The scale of " + request.asset() + " has just changed; send the request again.");
        }
    }
}
