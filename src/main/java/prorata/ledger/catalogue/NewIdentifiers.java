package prorata.ledger.catalogue;

import java.util.Set;
import prorata.platform.store.Transaction;

/** Hears of identifiers that have come to name an item, in the transaction that adds them. Declare it as a bean. */
public interface NewIdentifiers {
    /** Those of up to 50 items. Long work belongs in a workflow that this starts. */
    void added(Transaction tx, Set<ItemKey> keys);
}
