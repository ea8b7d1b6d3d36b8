package prorata.intake.importing;

import java.util.ArrayList;
import java.util.List;
import org.springframework.stereotype.Service;
import prorata.ledger.clawback.Clawback;
import prorata.ledger.clawback.Clawbacks;
import prorata.ledger.distribution.Distribution;
import prorata.ledger.distribution.Distributions;
import prorata.ledger.distribution.SummedLine;
import prorata.ledger.journal.EntryKind;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.View;
import prorata.platform.value.Id;
import prorata.refusal.Refusal;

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

    public boolean isSummary(View view, Id entry) {
        return ImportEntryTable.sourceOf(view, entry).isPresent()
                && !summedRows(view, entry, Paging.first(1)).data().isEmpty();
    }

    /** The rows that an imported entry is the sum of. None unless it is a summary. */
    public Page<SummedLine> summedRows(View view, Id entry, Paging paging) {
        ImportEntryTable.Source source =
                ImportEntryTable.sourceOf(view, entry).orElseThrow(() -> Refusal.notFound("imported entry", entry));
        record Placed(long piece, int index, SummedLine line) {}
        List<Placed> found = new ArrayList<>();
        long skipped = paging.after().isEmpty() ? -1 : paging.afterNumber(1);
        for (long piece = paging.after().isEmpty() ? 0 : paging.afterNumber(0);
                found.size() <= paging.limit();
                piece++, skipped = -1) {
            List<SummedLine> lines = SummaryTable.piece(view, source.importId(), source.row(), piece);
            if (lines.isEmpty()) {
                break;
            }
            for (int i = 0; i < lines.size(); i++) {
                if (i > skipped) {
                    found.add(new Placed(piece, i, lines.get(i)));
                }
            }
        }
        return paging.page(found, each -> List.of(Long.toString(each.piece()), Integer.toString(each.index())))
                .map(Placed::line);
    }

    private static Page<Id> ids(View view, Id importId, EntryKind kind, Paging paging) {
        Page<Id> page =
                ImportEntryTable.page(view, ImportTable.get(view, importId).id(), kind, paging);
        return paging.isTooHeavy(() -> ImportEntryTable.countParts(view, page.data()))
                ? ids(view, importId, kind, paging.halved())
                : page;
    }
}
