package prorata.ledger.catalogue;

import java.time.Instant;
import org.jspecify.annotations.Nullable;
import prorata.ledger.governance.RuleVersion;
import prorata.platform.store.View;
import prorata.platform.value.Name;

/** Splits that take the place of others for past sales: those of a restatement, or of a proposal whose impact is asked for. */
public interface Revision {
    /** Null unless it is what decides the item's splits at that time. */
    @Nullable
    Splits ofItem(View view, Name item, Instant time);

    /** Null unless it is what decides the rule's version at that time. */
    @Nullable
    RuleVersion ofRule(View view, Name rule, Instant time);
}
