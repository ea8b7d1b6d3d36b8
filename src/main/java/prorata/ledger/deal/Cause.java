package prorata.ledger.deal;

import org.jspecify.annotations.Nullable;
import prorata.ledger.journal.Entry;
import prorata.platform.value.Id;
import prorata.platform.value.Name;

/** Why a deal's totals changed: an entry, or else a charge. */
record Cause(
        Name principal, @Nullable Entry entry, @Nullable Id charge) {
    static Cause of(Entry entry) {
        return new Cause(entry.origin().principal(), entry, null);
    }

    static Cause ofCharge(Name principal, Id charge) {
        return new Cause(principal, null, charge);
    }
}
