package prorata.ledger.catalogue;

import java.util.LinkedHashSet;
import java.util.Set;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.stereotype.Component;
import prorata.ledger.payee.Payees;
import prorata.platform.store.Store;
import prorata.platform.store.Transaction;
import prorata.platform.value.Id;
import prorata.platform.value.Name;
import prorata.platform.workflow.LongWork;
import prorata.platform.workflow.WorkflowQueue;

/** Adds an approved change's items, aliases and versions, a block at a time. Its new splits start only once all are in. */
@Component
class ChangeApplication extends LongWork {
    private final ChangeCooldown cooldown;
    private final Payees payees;
    private final ObjectProvider<NewIdentifiers> listeners;

    ChangeApplication(
            Store store,
            WorkflowQueue workflows,
            ChangeCooldown cooldown,
            Payees payees,
            ObjectProvider<NewIdentifiers> listeners) {
        super(store, workflows);
        this.cooldown = cooldown;
        this.payees = payees;
        this.listeners = listeners;
    }

    @Override
    public String name() {
        return "catalogue_change";
    }

    void start(Transaction tx, Id change, Name principal) {
        ChangeTable.begin(tx, change);
        begin(tx, change, principal);
    }

    /** On the calling thread, for up to 20 seconds. */
    void advance(Id change) {
        drive(change);
    }

    @Override
    protected boolean doBatch(Transaction tx, Id id) {
        ChangeTable.Stored change = ChangeTable.get(tx, id);
        Set<ItemKey> added = new LinkedHashSet<>();
        for (Difference difference : ChangeTable.block(tx, id, change.blocksDone())) {
            apply(tx, id, difference);
            added.addAll(difference.keysAdded());
        }
        ChangeTable.markBlockDone(tx, id);
        listeners.forEach(listener -> listener.added(tx, added));
        boolean more = change.blocksDone() + 1 < change.blocks();
        if (!more) {
            cooldown.begin(tx, change);
        }
        return more;
    }

    private void apply(Transaction tx, Id change, Difference difference) {
        Item item = difference.after();
        if (difference.before() == null) {
            ItemTable.save(tx, item, Set.of());
        } else {
            ItemTable.Details present = ItemTable.details(tx, item.id());
            ItemTable.save(
                    tx,
                    difference.applyTo(present),
                    present.with(Splits.UNCHANGED).keys());
        }
        if (difference.makesVersion()) {
            ItemTable.addVersion(tx, item.id(), change, item.splits());
            item.splits().payees().forEach(payee -> payees.ensure(tx, payee));
        }
    }
}
