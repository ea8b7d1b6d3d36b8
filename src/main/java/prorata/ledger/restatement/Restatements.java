package prorata.ledger.restatement;

import java.time.Instant;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;
import prorata.ledger.governance.Restating;
import prorata.ledger.journal.Assets;
import prorata.platform.store.OperationClass;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.Store;
import prorata.platform.store.Transaction;
import prorata.platform.store.View;
import prorata.platform.value.Id;

@Service
public class Restatements implements Restating {
    private final Store store;
    private final Assets assets;
    private final RestatementWorkflow workflow;

    Restatements(Store store, Assets assets, RestatementWorkflow workflow) {
        this.store = store;
        this.assets = assets;
        this.workflow = workflow;
    }

    @Override
    public void ruleRestates(Transaction tx, Id version, Instant since) {
        workflow.begin(tx, RestatementTable.insert(tx, version, null, null, since));
    }

    @Override
    public void changeRestates(Transaction tx, Id catalogueChange, Instant since) {
        workflow.begin(tx, RestatementTable.insert(tx, null, catalogueChange, null, since));
    }

    /** For an undo that has ended, and has moved a total that tiers go by. */
    public void afterUndo(Transaction tx, Id undoneImport) {
        workflow.begin(tx, RestatementTable.insert(tx, null, null, undoneImport, null));
    }

    /** Carries out all that are running on the calling thread, for a command that may have no server beside it. */
    public void finishAll() {
        boolean more = store.read(RestatementTable::firstRunning).isPresent();
        while (more) {
            more = store.write(OperationClass.BATCH, workflow::advance);
        }
    }

    public Restatement get(View view, Id id) {
        return RestatementTable.get(view, id);
    }

    public Page<Restatement> list(View view, @Nullable Id rule, @Nullable Id change, Paging paging) {
        return RestatementTable.page(view, rule, change, paging);
    }

    public Page<Restatement.PayeeCorrection> payees(View view, Id id, Paging paging) {
        return RestatementTable.payees(view, assets, get(view, id).id(), paging);
    }
}
