package prorata.ledger.transfer;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.springframework.stereotype.Service;
import prorata.ledger.journal.Account;
import prorata.ledger.journal.Annotations;
import prorata.ledger.journal.Assets;
import prorata.ledger.journal.Entries;
import prorata.ledger.journal.Entry;
import prorata.ledger.journal.EntryKind;
import prorata.ledger.journal.Journal;
import prorata.ledger.journal.Origin;
import prorata.ledger.journal.Postings;
import prorata.money.Asset;
import prorata.platform.events.EventType;
import prorata.platform.events.Events;
import prorata.platform.idempotency.Action;
import prorata.platform.idempotency.Call;
import prorata.platform.idempotency.Once;
import prorata.platform.store.ListFilter;
import prorata.platform.store.OperationClass;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.View;
import prorata.platform.value.Id;
import prorata.refusal.Code;
import prorata.refusal.Refusal;

@Service
public class Transfers {
    private static final Set<EntryKind> KINDS = EnumSet.of(EntryKind.TRANSFER, EntryKind.REVERSAL);

    private final Action<Transfer> transferring = new Action<>("transfer", OperationClass.MONEY, this::get);
    private final Action<Transfer> reversing = new Action<>("transfer.reversal", OperationClass.MONEY, this::get);
    private final Assets assets;
    private final Journal journal;
    private final Entries entries;
    private final Events events;

    Transfers(Assets assets, Journal journal, Entries entries, Events events) {
        this.assets = assets;
        this.journal = journal;
        this.entries = entries;
        this.events = events;
    }

    public Once<Transfer> create(Call call, TransferRequest request) {
        return new Once<>(call, transferring, request, tx -> {
            Origin origin = Origin.of(tx, call.caller(), request);
            Entry entry = journal.post(
                    tx, EntryKind.TRANSFER, null, origin, postings(assets.get(tx, request.asset()), request.legs()));
            events.publish(tx, EventType.TRANSFER_CREATED, entry.id());
            return Transfer.of(entry, null);
        });
    }

    public Once<Transfer> reverse(Call call, Id id, Annotations request) {
        return new Once<>(call, reversing, List.of(id, request), tx -> {
            Origin origin = Origin.of(tx, call.caller(), request);
            Transfer transfer = get(tx, id);
            if (transfer.reversedBy() != null) {
                throw Refusal.invalidState(
                        "Transfer " + id + " has already been reversed, by transfer " + transfer.reversedBy() + ".");
            }
            if (transfer.reverses() != null) {
                throw Refusal.invalidState("Transfer " + id + " is itself a reversal. Make a new transfer instead.");
            }
            List<Leg> back = new ArrayList<>();
            transfer.legs().forEach(leg -> back.add(0, new Leg(leg.to(), leg.from(), leg.amount())));
            Entry entry = journal.post(
                    tx,
                    EntryKind.REVERSAL,
                    id,
                    origin.notBefore(transfer.origin()),
                    postings(assets.get(tx, transfer.asset()), back));
            events.publish(tx, EventType.TRANSFER_REVERSED, id);
            return Transfer.of(entry, null);
        });
    }

    public Transfer get(View view, Id id) {
        return entries.find(view, id)
                .filter(entry -> KINDS.contains(entry.kind()))
                .map(entry -> describe(view, entry))
                .orElseThrow(() -> Refusal.notFound("transfer", id));
    }

    public Page<Transfer> list(View view, ListFilter filter, Paging paging) {
        return entries.list(view, KINDS, filter, paging).map(entry -> describe(view, entry));
    }

    private Transfer describe(View view, Entry entry) {
        return Transfer.of(
                entry,
                entries.about(view, EntryKind.REVERSAL, entry.id()).stream()
                        .findFirst()
                        .orElse(null));
    }

    private static Postings postings(Asset asset, List<Leg> legs) {
        Postings postings = new Postings(asset);
        for (int i = 0; i < legs.size(); i++) {
            Leg leg = legs.get(i);
            try {
                if (leg.from().equals(leg.to())) {
                    throw new Refusal(Code.SAME_ACCOUNT, "from and to are the same account; name two.");
                }
                postings.leg(
                        Account.named("from", leg.from()),
                        Account.named("to", leg.to()),
                        asset.positiveUnits("amount", leg.amount()));
            } catch (Refusal refusal) {
                throw refusal.at("legs[" + i + "]");
            }
        }
        return postings;
    }
}
