package prorata.ledger.catalogue;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;
import prorata.ledger.catalogue.CatalogueChange.ChangeState;
import prorata.platform.store.OperationClass;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.View;
import prorata.platform.value.Id;
import prorata.refusal.Refusal;

/** Looks changes up, and what they alter. */
@Service
public class ChangeReader {
    /** With the first of its differences. */
    public CatalogueChange get(View view, Id id) {
        return describe(view, ChangeTable.get(view, id), ChangeTable.block(view, id, 0));
    }

    public Page<CatalogueChange> list(View view, @Nullable ChangeState state, Paging paging) {
        return ChangeTable.page(view, state, paging).map(change -> describe(view, change, null));
    }

    /** In the order in which they apply. A page ends with the block in which it began, so it holds 50 at most. */
    public Page<Difference> differences(View view, Id id, Paging paging) {
        ChangeTable.Stored change = ChangeTable.get(view, id);
        long first = paging.after().isEmpty() ? 0 : paging.afterNumber(0);
        if (paging.descending()) {
            throw Refusal.malformed("order must be left out: differences are listed in the order in which they apply.");
        }
        if (first < 0) {
            throw Paging.badCursor();
        }
        List<Difference> page = ChangeTable.block(view, id, first / OperationClass.BATCH_SIZE).stream()
                .skip(first % OperationClass.BATCH_SIZE)
                .limit(paging.limit())
                .toList();
        long next = first + page.size();
        return new Page<>(
                page,
                next < change.added() + change.changed()
                        ? paging.cursorAt().apply(List.of(Long.toString(next)))
                        : null);
    }

    private static CatalogueChange describe(
            View view, ChangeTable.Stored change, @Nullable List<Difference> differences) {
        return new CatalogueChange(
                change.id(),
                change.stateAt(view.now()),
                change.sent(),
                change.added(),
                change.changed(),
                change.sent() - change.added() - change.changed(),
                change.resplit(),
                differences,
                change.proposedBy(),
                change.proposedAt(),
                ChangeTable.approvals(view, change.id()),
                change.activatesAt(),
                change.restateFrom(),
                change.decidedBy(),
                change.reason());
    }
}
