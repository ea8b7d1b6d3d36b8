package prorata.console.payout;

import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;
import prorata.ledger.payee.Rail;
import prorata.platform.organisation.Organisation;
import prorata.platform.organisation.Organisations;
import prorata.platform.store.View;
import prorata.platform.stripe.StripeSettings;

/** Knows what a rail needs of the operator before its money can leave. */
@Component
class RunSetup {
    private final Organisations organisations;
    private final StripeSettings stripe;

    RunSetup(Organisations organisations, StripeSettings stripe) {
        this.organisations = organisations;
        this.stripe = stripe;
    }

    boolean isMissing(View view, @Nullable Rail rail) {
        return (rail == Rail.SEPA
                        && organisations.find(view).map(Organisation::sepa).isEmpty())
                || (rail == Rail.ACH
                        && organisations.find(view).map(Organisation::ach).isEmpty())
                || (rail == Rail.STRIPE && !stripe.hasKey());
    }
}
