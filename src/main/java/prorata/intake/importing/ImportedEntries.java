package prorata.intake.importing;

import org.springframework.stereotype.Service;
import prorata.ledger.clawback.Clawback;
import prorata.ledger.clawback.Clawbacks;
import prorata.ledger.distribution.Distribution;
import prorata.ledger.distribution.Distributions;
import prorata.ledger.journal.EntryKind;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.View;
import prorata.platform.value.Id;

/** Lists exactly what one import posted, in the order of posting. */
@Service
public class ImportedEntries {
    private final Distributions distributions;
    private final Clawbacks clawbacks;

    ImportedEntries(Distributions distributions, Clawbacks clawbacks) {
        this.distributions = distributions;
        this.clawbacks = clawbacks;
    }

    public Page<Distribution> sales(View view, Id importId, Paging paging) {
        return ids(view, importId, EntryKind.DISTRIBUTION, paging).map(id -> distributions.get(view, id));
    }

    public Page<Clawback> refunds(View view, Id importId, Paging paging) {
        return ids(view, importId, EntryKind.CLAWBACK, paging).map(id -> clawbacks.get(view, id));
    }

    private static Page<Id> ids(View view, Id importId, EntryKind kind, Paging paging) {
        Page<Id> page =
                ImportEntryTable.page(view, ImportTable.get(view, importId).id(), kind, paging);
        return paging.isTooHeavy(() -> ImportEntryTable.countParts(view, page.data()))
                ? ids(view, importId, kind, paging.halved())
                : page;
    }
}
