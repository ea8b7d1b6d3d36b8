package prorata.ledger.settlement;

import java.time.Duration;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.springframework.context.annotation.Bean;
import org.springframework.stereotype.Service;
import prorata.ledger.earning.EarningPostings;
import prorata.ledger.earning.Earnings;
import prorata.ledger.earning.StoredPart;
import prorata.ledger.journal.Annotations;
import prorata.ledger.journal.Assets;
import prorata.ledger.journal.Entry;
import prorata.ledger.journal.EntryKind;
import prorata.ledger.journal.Origin;
import prorata.ledger.payee.Payees;
import prorata.money.Asset;
import prorata.platform.access.Caller;
import prorata.platform.events.EventType;
import prorata.platform.events.Events;
import prorata.platform.idempotency.Action;
import prorata.platform.idempotency.Call;
import prorata.platform.idempotency.Once;
import prorata.platform.idempotency.Reply;
import prorata.platform.jobs.Job;
import prorata.platform.settings.Settings;
import prorata.platform.store.OperationClass;
import prorata.platform.store.Store;
import prorata.platform.store.Transaction;
import prorata.platform.value.Times;

@Service
public class Settlements {
    private static final Duration LONGEST_CALL = Duration.ofSeconds(20);

    private record Progress(long settled, long batches, boolean more) {}

    private final Action<Settlement> settling = new Action<>("settlement", OperationClass.MONEY, SettlementTable::get);
    private final Store store;
    private final Assets assets;
    private final Earnings earnings;
    private final Events events;
    private final Payees payees;

    Settlements(Store store, Assets assets, Earnings earnings, Events events, Payees payees) {
        this.store = store;
        this.assets = assets;
        this.earnings = earnings;
        this.events = events;
        this.payees = payees;
    }

    /** Settles what is due, for up to 20 seconds. A repeat settles nothing, and says what the first call did. */
    public Reply<Settlement> settle(Call call) {
        return Once.replay(store, call, settling, List.of())
                .orElseGet(() ->
                        recording(call, settleFor(call.caller(), LONGEST_CALL)).in(store));
    }

    /** Settles until nothing is due. */
    public void settleAll() {
        settleFor(Caller.SYSTEM, Times.LONGEST);
    }

    private Progress settleFor(Caller caller, Duration limit) {
        long deadline = System.nanoTime() + limit.toNanos();
        long settled = 0;
        long batches = 0;
        boolean more = isAnyDue();
        while (more && deadline - System.nanoTime() > 0) {
            int count = store.write(OperationClass.BATCH, tx -> settleBatch(tx, caller));
            settled += count;
            batches += Integer.signum(count);
            more = count == OperationClass.BATCH_SIZE;
        }
        return new Progress(settled, batches, more && isAnyDue());
    }

    private boolean isAnyDue() {
        return store.read(view -> !earnings.due(view, 1).isEmpty());
    }

    /** One entry for each asset among the oldest 50 earnings that are due. Says how many those were. */
    public int settleBatch(Transaction tx, Caller caller) {
        List<StoredPart> due = earnings.due(tx, OperationClass.BATCH_SIZE);
        due.stream()
                .collect(Collectors.groupingBy(StoredPart::asset, TreeMap::new, Collectors.toList()))
                .forEach((asset, batch) -> post(tx, caller, assets.get(tx, asset), batch));
        return due.size();
    }

    private void post(Transaction tx, Caller caller, Asset asset, List<StoredPart> batch) {
        EarningPostings postings = earnings.changes(asset);
        batch.forEach(earning ->
                postings.settle(tx, earning, payees.current(tx, earning.part().payee()), earning.pending()));
        Entry entry = postings.post(
                tx,
                EntryKind.SETTLEMENT,
                null,
                Origin.of(tx, caller, Annotations.NONE),
                posted -> batch.forEach(earning -> earnings.markSettled(tx, earning, posted.id())));
        events.publish(tx, EventType.EARNINGS_SETTLED, entry.id());
    }

    private Once<Settlement> recording(Call call, Progress progress) {
        return new Once<>(call, settling, List.of(), tx -> {
            Settlement run = new Settlement(
                    tx.nextId("settlements"),
                    progress.settled(),
                    progress.batches(),
                    progress.more(),
                    call.caller().principal(),
                    tx.now());
            SettlementTable.insert(tx, run);
            return run;
        });
    }

    @Bean
    Job settlementJob(Settings settings) {
        return new Job(
                "settlement", settings.duration("PRORATA_SETTLEMENT_INTERVAL", Duration.ofMinutes(1)), this::settleAll);
    }
}
