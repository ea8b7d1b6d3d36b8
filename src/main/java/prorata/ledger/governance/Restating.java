package prorata.ledger.governance;

import java.time.Instant;
import prorata.platform.store.Transaction;
import prorata.platform.value.Id;

/** Hears that splits have come into force which reach back to sales already posted, in the transaction that starts them. */
public interface Restating {
    void ruleRestates(Transaction tx, Id version, Instant since);

    void changeRestates(Transaction tx, Id catalogueChange, Instant since);
}
