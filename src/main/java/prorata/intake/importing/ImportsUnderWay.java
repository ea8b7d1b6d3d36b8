package prorata.intake.importing;

import org.springframework.stereotype.Component;
import prorata.ledger.clawback.SalesBeingUndone;
import prorata.ledger.payout.IncomeUnderWay;
import prorata.platform.store.View;
import prorata.platform.value.Id;

/** Tells the ledger which of its figures an import or an undo is still changing. */
@Component
final class ImportsUnderWay implements IncomeUnderWay, SalesBeingUndone {
    @Override
    public boolean exists(View view) {
        return ImportTable.anyUnderWay(view) || UnmatchedTable.anyPosting(view);
    }

    @Override
    public boolean includes(View view, Id sale) {
        return view.exists(
                "SELECT 1 FROM import_entries n JOIN imports i ON i.id = n.import_id WHERE n.entry_id = ? AND i.undo IS NOT NULL",
                sale);
    }
}
