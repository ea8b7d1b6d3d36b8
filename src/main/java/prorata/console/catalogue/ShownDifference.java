package prorata.console.catalogue;

import java.util.List;
import java.util.Set;
import prorata.ledger.catalogue.Alteration;
import prorata.ledger.catalogue.Difference;
import prorata.ledger.catalogue.Item;

/** One item of a change, as a table shows it. */
record ShownDifference(Item item, boolean added, List<Alteration> alterations) {
    static ShownDifference of(Difference difference) {
        boolean added = difference.before() == null;
        return new ShownDifference(
                difference.after(),
                added,
                // A new item's title and release stand beside its id.
                Alteration.of(difference).stream()
                        .filter(part -> !added || !Set.of("Title", "Release").contains(part.what()))
                        .toList());
    }
}
