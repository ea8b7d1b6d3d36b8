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
import prorata.platform.access.Caller;
import prorata.platform.events.EventType;
import prorata.platform.events.Events;
import prorata.platform.idempotency.Action;
import prorata.platform.idempotency.Call;
import prorata.platform.idempotency.Once;
import prorata.platform.idempotency.Reply;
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
class Rewards extends LongWork {
    private final Action<Reward> reserving = new Action<>("reward", OperationClass.BATCH, this::get);
    private final Store store;
    private final Assets assets;
    private final Journal journal;
    private final Earnings earnings;
    private final Funds funds;
    private final Events events;

    Rewards(
            Store store,
            WorkflowQueue workflows,
            Assets assets,
            Journal journal,
            Earnings earnings,
            Funds funds,
            Events events) {
        super(store, workflows);
        this.store = store;
        this.assets = assets;
        this.journal = journal;
        this.earnings = earnings;
        this.funds = funds;
        this.events = events;
    }

    /** The pool is divided here, on the caller's thread: with 100,000 scores that is too slow for the writer's. */
    Reply<Reward> create(Call call, RewardRequest request) {
        Pool pool = Pool.divide(store.read(view -> assets.get(view, request.asset())), request);
        Reply<Reward> reply =
                new Once<>(call, reserving, request, tx -> reserve(tx, call.caller(), request, pool)).in(store);
        if (reply.kind() == Reply.Kind.DRY_RUN) {
            return reply.with(reply.value().showing(pool.shares()));
        }
        drive(reply.value().id());
        return reply.with(store.read(view -> get(view, reply.value().id())));
    }

    Reward get(View view, Id id) {
        return RewardTable.get(view, assets, id);
    }

    Page<Reward> list(View view, @Nullable Name program, ListFilter filter, Paging paging) {
        return RewardTable.page(view, assets, program, filter, paging);
    }

    @Override
    public String name() {
        return "reward";
    }

    @Override
    protected boolean doBatch(Transaction tx, Id id) {
        Reward reward = get(tx, id);
        Asset asset = assets.get(tx, reward.asset());
        RewardTable.Unpaid unpaid = RewardTable.nextUnpaid(tx, id);
        List<Part> parts = earnings.forCurrentPayees(
                tx,
                unpaid.batch().shares().stream()
                        .map(share ->
                                new Part(share.payee(), asset.units("amount", share.amount()), Part.Kind.REWARD, null))
                        .toList());
        Entry entry = journal.post(
                tx, EntryKind.REWARD, id, reward.origin(), Earnings.postings(asset, Account.rewardPool(id), parts));
        earnings.record(tx, entry, asset, parts, unpaid.dueAt());
        RewardTable.markPaid(
                tx, id, unpaid, parts.stream().mapToLong(Part::units).sum());
        boolean more = journal.balance(tx, Account.rewardPool(id), asset) > 0;
        if (!more) {
            events.publish(tx, EventType.REWARD_COMPLETED, id);
        }
        return more;
    }

    private Reward reserve(Transaction tx, Caller caller, RewardRequest request, Pool pool) {
        Origin origin = Origin.of(tx, caller, request);
        RewardTable.find(tx, request.program(), request.period()).ifPresent(earlier -> {
            throw new Refusal(
                    Code.ALREADY_REWARDED,
                    "Reward " + earlier + " has already divided this program and period. Give another period.");
        });
        Asset asset = assets.get(tx, request.asset());
        if (!asset.equals(pool.asset())) {
            throw Refusal.invalidState("The scale of " + asset.code() + " has just changed; send the request again.");
        }
        Account source = Account.source(request.source());

        Id id = tx.nextId("rewards");
        Postings postings = new Postings(asset).move(source, Account.rewardPool(id), pool.units());
        Entry entry = journal.post(tx, EntryKind.REWARD_RESERVE, id, origin, postings);
        funds.countTurnover(tx, asset, pool.units());
        RewardTable.insert(tx, id, entry, request, pool);
        begin(tx, id, origin.principal());
        events.publish(tx, EventType.REWARD_CREATED, id);
        return get(tx, id);
    }
}
