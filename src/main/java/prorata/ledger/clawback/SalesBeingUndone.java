package prorata.ledger.clawback;

import prorata.platform.store.View;
import prorata.platform.value.Id;

/**
 * Work that takes back many sales over many transactions, as the undo of an import does. A refund of one that it has
 * yet to reach would stop it half-way, and so is refused. Declare it as a bean.
 */
public interface SalesBeingUndone {
    boolean includes(View view, Id sale);
}
