package prorata.ledger.payout;

import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;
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

/** Keeps a payout from sending money that a refund has taken back since it was held. */
@Service
public class Cuts {
    private record DebtPosting(EntryKind kind, long units, long debtAfter) {
        /** What refunds account for of the debt after this posting, given what they did before it. */
        long refundedAfter(long before) {
            return switch (kind) {
                case CLAWBACK, UNDO, CLAWBACK_REVERSAL, PAYOUT_RELEASE -> Math.max(0, before - units);
                default -> Math.min(before, debtAfter);
            };
        }
    }

    private final Assets assets;
    private final Entries entries;
    private final Funds funds;
    private final Holds holds;
    private final PayoutWorkflow workflow;

    Cuts(Assets assets, Entries entries, Funds funds, Holds holds, PayoutWorkflow workflow) {
        this.assets = assets;
        this.entries = entries;
        this.funds = funds;
        this.holds = holds;
        this.workflow = workflow;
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
        long rest = asset.units("amount", payout.amount()) - cut;
        boolean hasRest = rest > asset.units("fee", payout.fee());
        workflow.move(
                tx,
                payout,
                Payout.State.CANCELLED,
                caller,
                PayoutNote.because("Cut by " + asset.format(cut) + " that refunds took back after it was held. "
                        + (hasRest ? "A new payout holds the rest." : "Nothing is left to send.")));
        return hasRest
                ? Optional.of(PayoutTable.get(
                        tx,
                        assets,
                        holds.holdRest(tx, payout, Hold.of(payout, asset, rest, payout.method(), payout.run()))))
                : Optional.empty();
    }

    /**
     * What refunds since the hold have left as debt in the payout's currency, rounded up to a cent; null if nothing. An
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
        BigDecimal debt = position.debts().stream()
                .map(account -> account.asset().amount(leftByRefunds(view, account.id(), held.get(held.size() - 1))))
                .reduce(BigDecimal.ZERO, BigDecimal::add)
                .min(position.shortfall());
        return debt.signum() == 0 ? null : asset.upToPayable(debt);
    }

    /** Debt from an advance or an adjustment does not count, and earnings repay that first. */
    private static long leftByRefunds(View view, Id debtAccount, Id hold) {
        long[] refunded = {0};
        view.each(
                """
                SELECT e.kind, p.amount, p.balance FROM postings p JOIN entries e ON e.id = p.entry_id
                WHERE p.account_id = ? AND p.entry_id > ? ORDER BY p.entry_id""",
                row -> refunded[0] = new DebtPosting(
                                row.word("kind", EntryKind.class), row.number("amount"), -row.number("balance"))
                        .refundedAfter(refunded[0]),
                debtAccount,
                hold);
        return refunded[0];
    }
}
