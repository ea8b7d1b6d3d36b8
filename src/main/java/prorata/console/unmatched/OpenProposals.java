package prorata.console.unmatched;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import prorata.intake.importing.Unmatched;
import prorata.ledger.catalogue.CatalogueChange;
import prorata.ledger.catalogue.ChangeReader;
import prorata.ledger.catalogue.ItemKey;
import prorata.platform.store.Paging;
import prorata.platform.store.View;
import prorata.platform.value.Id;

/**
 * The catalogue changes that await approval, and the identifiers of their first 50 items.
 *
 * @param changes oldest first
 */
record OpenProposals(List<Id> changes, Map<ItemKey, Id> byKey) {
    static OpenProposals read(View view, ChangeReader reader) {
        List<Id> changes = reader.list(view, CatalogueChange.ChangeState.PROPOSED, Paging.first(Paging.MAX_LIMIT))
                .map(CatalogueChange::id)
                .data();
        Map<ItemKey, Id> byKey = new HashMap<>();
        for (Id change : changes) {
            reader.differences(view, change, Paging.first(Paging.DEFAULT_LIMIT)).data().stream()
                    .flatMap(difference -> difference.after().identifiers().stream())
                    .forEach(identifier -> byKey.putIfAbsent(ItemKey.of(identifier), change));
        }
        return new OpenProposals(changes, byKey);
    }

    /** The change that would give it an item. */
    public @Nullable Id of(Unmatched unmatched) {
        return byKey.get(ItemKey.of(unmatched.identifier()));
    }
}
