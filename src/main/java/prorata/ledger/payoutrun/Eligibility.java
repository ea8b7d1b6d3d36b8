package prorata.ledger.payoutrun;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;
import prorata.ledger.payee.Funds;
import prorata.ledger.payee.PayTo;
import prorata.ledger.payee.Payees;
import prorata.ledger.payee.Profile;
import prorata.ledger.payee.Rail;
import prorata.ledger.payee.Recipient;
import prorata.platform.store.View;

/** Decides what a run pays each payee, or why it does not. Holding and a dry run both ask it. */
@Component
final class Eligibility {
    /**
     * @param units what to hold; zero for a payee who has nothing available, or is left out
     */
    record Verdict(Profile payee, long units, @Nullable LeftOut leftOut) {}

    private final Funds funds;
    private final Payees payees;
    private final StatedAmounts stated;

    Eligibility(Funds funds, Payees payees, StatedAmounts stated) {
        this.funds = funds;
        this.payees = payees;
        this.stated = stated;
    }

    Verdict of(View view, RunTerms terms, Profile payee) {
        long available = funds.position(view, payee.id(), terms.asset()).payable();
        if (available == 0) {
            return new Verdict(payee, 0, null);
        }

        long units = terms.period() == null
                ? available
                : Math.min(available, stated.unpaid(view, terms.period(), payee.id(), terms.asset()));
        LeftOut.Reason reason = reason(terms, payee, units);
        return reason == null
                ? new Verdict(payee, units, null)
                : new Verdict(
                        payee, 0, new LeftOut(payee.id(), reason, terms.asset().amount(available)));
    }

    PlannedPayout describe(View view, RunTerms terms, Verdict verdict) {
        Profile payee = verdict.payee();
        Optional<Recipient> last = payees.lastPaid(view, payee.id());
        Optional<Recipient> elsewhere = last.filter(Recipient.of(payee)::isElsewhereThan);
        return new PlannedPayout(
                payee.id(),
                payee.name(),
                terms.asset().amount(verdict.units()),
                payee.destination(),
                PayTo.maskedOrNull(payee.payTo()),
                elsewhere.isPresent(),
                elsewhere.map(Recipient::masked).orElse(null),
                last.isEmpty());
    }

    private static LeftOut.@Nullable Reason reason(RunTerms terms, Profile payee, long units) {
        Rail rail = terms.rail();
        PayTo payTo = payee.payTo();
        if (payee.house()) {
            return LeftOut.Reason.HOUSE;
        }
        if (payee.frozen()) {
            return LeftOut.Reason.FROZEN;
        }
        if (rail != null && payTo == null) {
            return LeftOut.Reason.NO_PAY_TO;
        }
        if (payTo != null && (rail == null ? payee.destination() == null : rail != payTo.rail())) {
            return LeftOut.Reason.OTHER_RAIL;
        }
        if (units == 0) {
            return LeftOut.Reason.STATEMENT_PAID;
        }
        if (units < terms.minimum() || units <= terms.fee()) {
            return LeftOut.Reason.BELOW_MINIMUM;
        }
        return rail == null || rail.holds(terms.asset().amount(units - terms.fee()))
                ? null
                : LeftOut.Reason.ABOVE_MAXIMUM;
    }
}
