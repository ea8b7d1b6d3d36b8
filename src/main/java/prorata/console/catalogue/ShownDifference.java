package prorata.console.catalogue;

import java.util.List;
import java.util.Set;
import prorata.ledger.catalogue.Alteration;
import prorata.ledger.catalogue.Difference;
import prorata.ledger.catalogue.Item;

/**
 * One item of a change, as a table shows it.
 *
 * @param backdated whether it only takes its present splits back to earlier sales
 */
record ShownDifference(Item item, boolean added, boolean backdated, List<Alteration> alterations) {
    static ShownDifference of(Difference difference) {
        Item before = difference.before();
        boolean added = before == null;
        return new ShownDifference(
                difference.after(),
                added,
                before != null
                        && difference.resplit()
                        && before.splits().equals(difference.after().splits()),
                // A new item's title and release stand beside its id.
                Alteration.of(difference).stream()
                        .filter(part -> !added || !Set.of("Title", "Release").contains(part.what()))
                        .toList());
    }
}
