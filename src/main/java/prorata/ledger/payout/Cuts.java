package prorata.ledger.payout;

import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;
import prorata.ledger.deal.Recoupments;
import prorata.ledger.journal.Accounts;
import prorata.ledger.journal.Assets;
import prorata.ledger.journal.Entries;
import prorata.ledger.journal.EntryKind;
import prorata.ledger.payee.Funds;
import prorata.ledger.payee.Position;
import prorata.money.Asset;
import prorata.platform.access.Caller;
import prorata.platform.store.Transaction;
import prorata.platform.store.View;
import prorata.platform.value.Id;

/** Keeps a payout from sending money that a refund has taken back since it was held, or that has been sent another way. */
@Service
public class Cuts {
    private final Assets assets;
    private final Accounts accounts;
    private final Entries entries;
    private final Funds funds;
    private final Holds holds;
    private final PayoutWorkflow workflow;
    private final Recoupments recoupments;

    Cuts(
            Assets assets,
            Accounts accounts,
            Entries entries,
            Funds funds,
            Holds holds,
            PayoutWorkflow workflow,
            Recoupments recoupments) {
        this.assets = assets;
        this.accounts = accounts;
        this.entries = entries;
        this.funds = funds;
        this.holds = holds;
        this.workflow = workflow;
        this.recoupments = recoupments;
    }

    /**
     * Call it as a held payout is about to leave. If there is something to cut, it is cancelled and any rest is held again.
     *
     * @return the payout to send: this one, the one that holds its rest, or none
     */
    public Optional<Payout> apply(Transaction tx, Payout payout, Caller caller) {
        Asset asset = assets.get(tx, payout.asset());
        BigDecimal debt = debtSinceHold(tx, payout);
        if (debt == null) {
            return Optional.of(payout);
        }
        long cut = asset.units("amount", debt.min(payout.amount()));
        long recouped = asset.units("amount", asset.upToPayable(recoupments.dueOnReturn(tx, payout.id())));
        long rest = asset.units("amount", payout.amount()) - cut - recouped;
        boolean hasRest = rest > asset.units("fee", payout.fee());
        workflow.move(
                tx,
                payout,
                Payout.State.CANCELLED,
                caller,
                PayoutNote.because(
                        "Cut by " + asset.format(cut) + " that was refunded, or recorded as sent, after it was held. "
                                + (recouped > 0 ? "Deals recoup " + asset.format(recouped) + " more of it. " : "")
                                + (hasRest ? "A new payout holds the rest." : "Nothing is left to send.")));
        return hasRest
                ? Optional.of(PayoutTable.get(
                        tx,
                        assets,
                        holds.holdRest(tx, payout, Hold.of(payout, asset, rest, payout.method(), payout.run()))))
                : Optional.empty();
    }

    /**
     * What refunds and sent payouts since the hold have left as debt in the payout's currency, rounded up to a cent; null if nothing. An
     * advance is promised whatever the payee owes.
     */
    @Nullable
    BigDecimal debtSinceHold(View view, Payout payout) {
        if (payout.state() != Payout.State.HELD || payout.advance()) {
            return null;
        }
        Asset asset = assets.get(view, payout.asset());
        Position position = funds.position(view, payout.payee(), asset);
        if (position.shortfall().signum() == 0) {
            return null;
        }
        List<Id> held = entries.about(view, EntryKind.PAYOUT_HOLD, payout.id());
        BigDecimal debt = Shortfall.toCutSince(view, accounts, position, held.get(held.size() - 1));
        return debt.signum() == 0 ? null : asset.upToPayable(debt);
    }
}
