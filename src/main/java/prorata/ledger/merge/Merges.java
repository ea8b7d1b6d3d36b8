package prorata.ledger.merge;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;
import prorata.ledger.credit.Spending;
import prorata.ledger.deal.Deals;
import prorata.ledger.distribution.Splitter;
import prorata.ledger.journal.Account;
import prorata.ledger.journal.Accounts;
import prorata.ledger.journal.Annotations;
import prorata.ledger.journal.Entries;
import prorata.ledger.journal.Journal;
import prorata.ledger.journal.Origin;
import prorata.ledger.payee.Handover;
import prorata.ledger.payee.Payees;
import prorata.ledger.payee.Profile;
import prorata.money.Asset;
import prorata.platform.access.Caller;
import prorata.platform.audit.AuditLog;
import prorata.platform.events.EventType;
import prorata.platform.events.Events;
import prorata.platform.idempotency.Action;
import prorata.platform.idempotency.Call;
import prorata.platform.idempotency.Once;
import prorata.platform.idempotency.Reply;
import prorata.platform.keys.Keys;
import prorata.platform.store.OperationClass;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.Store;
import prorata.platform.store.Transaction;
import prorata.platform.store.View;
import prorata.platform.value.Id;
import prorata.platform.value.Name;
import prorata.refusal.Code;
import prorata.refusal.Refusal;

@Service
public class Merges {
    private final Action<Merge> merging = new Action<>("payee.merge", OperationClass.MONEY, this::get);
    private final Store store;
    private final Journal journal;
    private final Entries entries;
    private final Accounts accounts;
    private final Payees payees;
    private final Handover handover;
    private final Spending spending;
    private final Keys keys;
    private final AuditLog audit;
    private final Events events;
    private final Splitter splitter;
    private final Deals deals;

    Merges(
            Store store,
            Journal journal,
            Entries entries,
            Accounts accounts,
            Payees payees,
            Handover handover,
            Spending spending,
            Keys keys,
            AuditLog audit,
            Events events,
            Splitter splitter,
            Deals deals) {
        this.store = store;
        this.journal = journal;
        this.entries = entries;
        this.accounts = accounts;
        this.payees = payees;
        this.handover = handover;
        this.spending = spending;
        this.keys = keys;
        this.audit = audit;
        this.events = events;
        this.splitter = splitter;
        this.deals = deals;
    }

    /** Answers once no server accepts the old name's keys. */
    public Reply<Merge> merge(Call call, Name payee, MergeRequest request) {
        Reply<Merge> reply = new Once<>(
                        call, merging, List.of(payee, request), tx -> merge(tx, call.caller(), payee, request))
                .in(store);
        keys.outlastTrust();
        return reply;
    }

    public Merge get(View view, Id id) {
        return MergeTable.get(view, entries, id);
    }

    /** @param payee on either side */
    public Page<Merge> list(View view, @Nullable Name payee, Paging paging) {
        return MergeTable.page(view, entries, payee, paging);
    }

    private Merge merge(Transaction tx, Caller caller, Name payee, MergeRequest request) {
        Name into = request.into();
        Profile old = requireMergeable(tx, payee);
        requireMergeable(tx, into);
        if (payee.equals(into)) {
            throw new Refusal(Code.SAME_ACCOUNT, "into is the same payee; name the one who remains.");
        }
        old.requireUnfrozen();

        Id id = tx.nextId("merges");
        Origin origin = Origin.of(tx, caller, Annotations.NONE);
        for (Asset asset : assetsHeld(tx, payee, Account.Pocket.values())) {
            handover.post(tx, id, origin, payee, into, asset);
        }
        spending.handOver(tx, payee, into);
        splitter.handOver(tx, payee, into);
        deals.handOver(tx, payee, into);
        payees.markMerged(tx, old, into);
        keys.endFor(tx, caller, payee);
        MergeTable.insert(tx, id, payee, request, journal.head(tx).id(), caller.principal());
        String detail = "Merged " + payee + " into " + into + ": " + request.reason();
        audit.record(tx, caller, "payee.merged", "payee:" + payee, detail);
        audit.record(tx, caller, "payee.took_over", "payee:" + into, detail);
        events.publish(tx, EventType.PAYEE_MERGED, payee);
        return get(tx, id);
    }

    private Profile requireMergeable(View view, Name id) {
        Profile payee = payees.profile(view, id);
        payee.requireUnmerged();
        if (!assetsHeld(view, id, Account.Pocket.ESCROW).isEmpty()) {
            throw Refusal.invalidState(
                    Refusal.quote(id) + " has a payout under way. Record its result or cancel it, and then merge.");
        }
        return payee;
    }

    private List<Asset> assetsHeld(View view, Name payee, Account.Pocket... pockets) {
        return accounts
                .holdings(
                        view,
                        Arrays.stream(pockets)
                                .map(pocket -> Account.of(payee, pocket))
                                .toList())
                .stream()
                .filter(holding -> holding.units() != 0)
                .map(Accounts.Holding::asset)
                .distinct()
                .sorted(Comparator.comparing(Asset::code))
                .toList();
    }
}
