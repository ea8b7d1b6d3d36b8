package prorata.console.overview;

import static prorata.console.page.Formats.SHOW;

import java.util.ArrayList;
import java.util.List;
import org.springframework.stereotype.Component;
import prorata.intake.stripe.StripeEvents;
import prorata.ledger.payout.PayoutWork;
import prorata.ledger.payout.WorkQueue;
import prorata.platform.store.Paging;
import prorata.platform.store.View;
import prorata.platform.stripe.StripeSettings;
import prorata.rails.stripe.StripeTransfer;
import prorata.rails.stripe.StripeTransfers;

/** Finds what keeps Stripe's sales out of the ledger, or its payouts from leaving. */
@Component
class StripeAttention {
    private final StripeSettings settings;
    private final StripeEvents events;
    private final StripeTransfers transfers;
    private final PayoutWork work;

    StripeAttention(StripeSettings settings, StripeEvents events, StripeTransfers transfers, PayoutWork work) {
        this.settings = settings;
        this.events = events;
        this.transfers = transfers;
        this.work = work;
    }

    List<Concern> concerns(View view) {
        List<Concern> concerns = new ArrayList<>();
        for (StripeTransfer lost : transfers
                .list(view, StripeTransfer.StripeTransferState.UNRECORDED, Paging.first(5))
                .data()) {
            concerns.add(new Concern(
                    "failed",
                    "Stripe has sent " + lost.transfer() + ", which the ledger lacks",
                    "/stripe",
                    "No payout goes by Stripe until it is recorded. Do not pay " + lost.payee() + " another way."));
        }
        if (settings.hasKey()) {
            transfers
                    .failure(view)
                    .ifPresent(failure ->
                            concerns.add(new Concern("failed", "Payouts by Stripe are held up", "/stripe", failure)));
        } else if (work.hasAny(view, WorkQueue.STRIPE)) {
            concerns.add(new Concern(
                    "held",
                    "Payouts are waiting for Stripe to be set up",
                    "/stripe",
                    "Set " + StripeSettings.KEY + " and start the server again, or cancel them."));
        }
        long stuck = events.countStuck(view);
        if (stuck > 0) {
            concerns.add(
                    new Concern("failed", SHOW.count(stuck, "event") + " from Stripe could not be posted", "/stripe"));
        }
        return concerns;
    }
}
