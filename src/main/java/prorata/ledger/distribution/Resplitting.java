package prorata.ledger.distribution;

import java.util.List;
import java.util.Map;
import prorata.ledger.earning.Part;
import prorata.ledger.governance.RuleVersion;
import prorata.platform.store.View;
import prorata.platform.value.Name;

/** The carries, as splitting a posted sale anew needs them: the ledger's own, or a rehearsal's. */
public interface Resplitting {
    /** Splits the whole amount. It keeps a share's carry, and leaves the payees' to {@link #countHeld}. */
    List<Part> resplit(View view, RuleVersion version, Splitter.Flow flow, Sale sale);

    /**
     * Where the version rounds by payee, adds to the carries what payees' holdings of a sale fall short of their exact parts by.
     *
     * @param held by the payees as they now are, and positive for a refund too
     * @param sign -1 to take that out again
     */
    void countHeld(View view, RuleVersion version, Splitter.Flow flow, Sale sale, Map<Name, Long> held, int sign);
}
