package prorata.ledger.catalogue;

import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.springframework.stereotype.Component;
import prorata.platform.store.Store;
import prorata.platform.store.View;
import prorata.platform.value.Name;
import prorata.refusal.Refusal;

/** Finds where the catalogue has moved on under a proposal, so that its approver would be judging against the wrong base. */
@Component
class ChangeConflicts {
    private final Store store;
    private final Catalogue catalogue;

    ChangeConflicts(Store store, Catalogue catalogue) {
        this.store = store;
        this.catalogue = catalogue;
    }

    /** The first conflict, if there is one. It makes a read for each block, and two passes. */
    Optional<String> find(ChangeTable.Stored change) {
        Set<ItemKey> dropped = new HashSet<>();
        for (int number = 0; number < change.blocks(); number++) {
            int block = number;
            store.read(view -> ChangeTable.block(view, change.id(), block))
                    .forEach(difference -> dropped.addAll(difference.keysDropped()));
        }
        return IntStream.range(0, change.blocks())
                .mapToObj(block -> store.read(view -> ChangeTable.block(view, change.id(), block).stream()
                        .flatMap(difference -> conflictOf(view, difference, dropped).stream())
                        .findFirst()))
                .flatMap(Optional::stream)
                .findFirst();
    }

    private Optional<String> conflictOf(View view, Difference difference, Set<ItemKey> dropped) {
        Name id = difference.after().id();
        Item before = difference.before();
        for (ItemKey key : difference.keysAdded()) {
            Optional<Name> owner = catalogue.find(view, key).filter(other -> before == null || !other.equals(id));
            if (owner.isPresent() && !dropped.contains(key)) {
                return Optional.of(
                        Refusal.quote(key.value()) + " has come to name the item " + Refusal.quote(owner.get()));
            }
        }
        if (before == null) {
            return Optional.empty();
        }
        if (difference.resplit() && !catalogue.splitsAt(view, id, view.now()).paysLike(before.splits())) {
            return Optional.of("the splits of " + Refusal.quote(id) + " have changed");
        }
        ItemTable.Details present = ItemTable.details(view, id);
        if (present.aliases().size()
                        + difference.keysAdded().size()
                        - difference.keysDropped().size()
                > Item.MAX_ALIASES) {
            return Optional.of(Refusal.quote(id) + " has gained too many aliases");
        }
        return difference.keysDropped().stream()
                .filter(key -> catalogue
                        .find(view, key)
                        .filter(owner -> !owner.equals(id))
                        .isPresent())
                .findFirst()
                .map(key -> Refusal.quote(key.value()) + " has moved to another item");
    }
}
