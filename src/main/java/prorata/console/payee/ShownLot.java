package prorata.console.payee;

import prorata.ledger.credit.Credit;
import prorata.platform.store.View;

record ShownLot(Credit credit, State state) {
    enum State {
        ACTIVE,
        SPENT,
        EXPIRED,
        VOIDED
    }

    static ShownLot of(View view, Credit credit) {
        if (credit.voidReason() != null) {
            return new ShownLot(credit, State.VOIDED);
        }
        if (credit.expiresAt() != null && !credit.expiresAt().isAfter(view.now())) {
            return new ShownLot(credit, State.EXPIRED);
        }
        return new ShownLot(credit, credit.remaining().signum() == 0 ? State.SPENT : State.ACTIVE);
    }

    /** A spent lot too, since a refund would fill it again. */
    public boolean canBeVoided() {
        return state == State.ACTIVE || state == State.SPENT;
    }
}
