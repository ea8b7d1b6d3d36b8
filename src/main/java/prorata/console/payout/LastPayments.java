package prorata.console.payout;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import prorata.ledger.payee.Payees;
import prorata.ledger.payee.Recipient;
import prorata.ledger.payout.Payout;
import prorata.platform.store.View;
import prorata.platform.value.Name;

/** Where some payouts' payees were last paid, so that a page can say what has changed. */
record LastPayments(Map<Name, Recipient> byPayee) {
    static LastPayments of(View view, Payees payees, List<Payout> payouts) {
        Map<Name, Recipient> found = new HashMap<>();
        payouts.stream()
                .filter(payout -> payout.destinationChanged() || payout.state() == Payout.State.HELD)
                .forEach(payout -> payees.lastPaid(view, payout.payee())
                        .ifPresent(last -> found.put(payout.payee(), last.masked())));
        return new LastPayments(found);
    }

    /** Null unless this one goes elsewhere. */
    public @Nullable Recipient before(Payout payout) {
        return payout.destinationChanged() ? byPayee.get(payout.payee()) : null;
    }

    public boolean isFirst(Payout payout) {
        return payout.state() == Payout.State.HELD && !byPayee.containsKey(payout.payee());
    }
}
