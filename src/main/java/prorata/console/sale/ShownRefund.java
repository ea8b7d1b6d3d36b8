package prorata.console.sale;

import org.jspecify.annotations.Nullable;
import prorata.ledger.clawback.Clawback;
import prorata.ledger.clawback.Reversals;
import prorata.ledger.journal.Entries;
import prorata.ledger.journal.EntryKind;
import prorata.platform.store.View;
import prorata.platform.value.Words;

/**
 * @param scope the one that may reverse it
 * @param fate null while it stands
 */
record ShownRefund(
        Clawback clawback, String scope, @Nullable Fate fate) {
    enum Fate {
        REVERSED,
        UNDONE
    }

    static ShownRefund of(View view, Reversals reversals, Entries entries, Clawback clawback) {
        Fate fate = null;
        if (clawback.reversedBy() != null) {
            fate = entries.about(view, EntryKind.UNDO, clawback.id()).isEmpty() ? Fate.REVERSED : Fate.UNDONE;
        }
        return new ShownRefund(clawback, Words.of(reversals.scopeFor(view, clawback.id())), fate);
    }
}
