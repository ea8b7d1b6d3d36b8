package prorata.rails.stripe;

import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;
import prorata.ledger.journal.Assets;
import prorata.ledger.payee.Rail;
import prorata.ledger.payout.Payout;
import prorata.ledger.payout.PayoutNote;
import prorata.ledger.payout.PayoutRequest;
import prorata.ledger.payout.PayoutWorkflow;
import prorata.ledger.payout.Payouts;
import prorata.money.Asset;
import prorata.money.Decimals;
import prorata.platform.access.Caller;
import prorata.platform.audit.AuditLog;
import prorata.platform.idempotency.Action;
import prorata.platform.idempotency.Call;
import prorata.platform.idempotency.Once;
import prorata.platform.store.ListFilter;
import prorata.platform.store.OperationClass;
import prorata.platform.store.Outcome;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.Transaction;
import prorata.platform.store.View;
import prorata.platform.value.Id;
import prorata.platform.value.Name;
import prorata.platform.value.Words;
import prorata.rails.stripe.StripeTransfer.StripeTransferState;
import prorata.refusal.Code;
import prorata.refusal.Refusal;

/** Brings the ledger into line with a transfer that Stripe has, however the worker came to see it. */
@Service
public class StripeTransfers {
    private final Action<StripeTransfer> dismissing =
            new Action<>("stripe_transfer.dismiss", OperationClass.GOVERNANCE, TransferTable::get);

    private final Assets assets;
    private final Payouts payouts;
    private final PayoutWorkflow workflow;
    private final AuditLog audit;

    StripeTransfers(Assets assets, Payouts payouts, PayoutWorkflow workflow, AuditLog audit) {
        this.assets = assets;
        this.payouts = payouts;
        this.workflow = workflow;
        this.audit = audit;
    }

    public Page<StripeTransfer> list(View view, @Nullable StripeTransferState state, Paging paging) {
        return TransferTable.page(view, state, paging);
    }

    /** What went wrong in the worker's last round, if anything did. */
    public Optional<String> failure(View view) {
        return TransferTable.failure(view);
    }

    /** Lets the worker go on without an unrecorded transfer. */
    public Once<StripeTransfer> dismiss(Call call, Id id, StripeTransfer.StripeTransferDismissal request) {
        return new Once<>(call, dismissing, List.of(id, request), tx -> {
            StripeTransfer transfer = TransferTable.get(tx, id);
            if (transfer.state() != StripeTransferState.UNRECORDED) {
                throw Refusal.invalidState("The transfer " + transfer.transfer() + " is " + Words.of(transfer.state())
                        + ". Only an unrecorded one can be dismissed.");
            }
            TransferTable.setState(tx, id, StripeTransferState.DISMISSED, request.reason());
            audit.record(
                    tx,
                    call.caller(),
                    "stripe_transfer.dismissed",
                    "stripe_transfer:" + id,
                    transfer.transfer() + ": " + request.reason());
            return TransferTable.get(tx, id);
        });
    }

    boolean anyUnrecorded(View view) {
        return !list(view, StripeTransferState.UNRECORDED, Paging.first(1))
                .data()
                .isEmpty();
    }

    /** Whether {@link #take} would change anything. */
    boolean isNews(View view, SeenTransfer seen) {
        return TransferTable.find(view, seen.id())
                .map(known -> seen.isReturned() && known.state() != StripeTransferState.RETURNED)
                .orElse(true);
    }

    /** Completes its payout, or else keeps it as unrecorded; and returns that payout if it has been reversed. */
    void take(Transaction tx, SeenTransfer seen) {
        StripeTransfer transfer = TransferTable.find(tx, seen.id()).orElseGet(() -> add(tx, seen));
        if (seen.isReturned() && transfer.state() != StripeTransferState.RETURNED) {
            TransferTable.setState(tx, transfer.id(), StripeTransferState.RETURNED, null);
            Optional.ofNullable(transfer.payout())
                    .map(id -> payouts.get(tx, id))
                    .filter(payout -> payout.canBeReturned()
                            && TransferTable.paying(tx, payout).equals(Optional.of(transfer.id())))
                    .ifPresent(payout ->
                            move(tx, payout, Payout.State.RETURNED, seen.id(), "The transfer was reversed at Stripe."));
        }
    }

    /** Records it as sent, or notes why it cannot be. Call it only after all that Stripe has is taken. */
    void recover(Transaction tx, Id id) {
        if (TransferTable.get(tx, id).state() != StripeTransferState.UNRECORDED) {
            return;
        }
        Outcome<Payout> outcome = tx.attempt(() -> recordAsSent(tx, TransferTable.asSeen(tx, id)));
        Refusal refusal = outcome.refusal();
        if (refusal == null) {
            TransferTable.link(tx, id, StripeTransferState.RECOVERED, outcome.orThrow());
        } else {
            TransferTable.setState(tx, id, StripeTransferState.UNRECORDED, refusal.detail());
        }
    }

    private StripeTransfer add(Transaction tx, SeenTransfer seen) {
        Id id = TransferTable.insert(tx, seen);
        payoutNamedBy(tx, seen)
                .filter(payout -> seen.pays(payout)
                        && payout.state() != Payout.State.FAILED
                        && payout.state() != Payout.State.CANCELLED
                        && TransferTable.paying(tx, payout).isEmpty())
                .ifPresent(payout -> {
                    // One that is still held was sent in the time that a restore has lost.
                    if (payout.state() == Payout.State.HELD || payout.state().awaitsResult()) {
                        move(tx, payout, Payout.State.COMPLETED, seen.id(), null);
                    }
                    TransferTable.link(tx, id, StripeTransferState.COMPLETED, payout);
                });
        return TransferTable.get(tx, id);
    }

    private Payout recordAsSent(Transaction tx, SeenTransfer seen) {
        Optional<Payout> byHand = payouts
                .list(
                        tx,
                        new Payouts.Criteria(null, Payout.State.COMPLETED, null),
                        new ListFilter(seen.id(), null, null),
                        Paging.first(1))
                .data()
                .stream()
                .findFirst();
        if (byHand.isPresent()) {
            if (byHand.get().net().compareTo(seen.amount()) != 0
                    || TransferTable.paying(tx, byHand.get()).isPresent()) {
                throw Refusal.invalidState("Payout " + byHand.get().id()
                        + " has it as its reference, but is for another amount or transfer.");
            }
            return byHand.get();
        }
        Asset asset = assets.get(tx, seen.asset());
        if (!seen.currency().equals(asset.currency())) {
            throw new Refusal(
                    Code.UNKNOWN_ASSET,
                    "It is in " + seen.currency() + ", but its metadata name " + asset.code() + ".");
        }
        payoutNamedBy(tx, seen)
                .filter(Payout::canBeCancelled)
                .ifPresent(held -> move(
                        tx,
                        held,
                        Payout.State.CANCELLED,
                        null,
                        "Stripe has paid another attempt at it, as " + seen.id() + "."));
        BigDecimal fee = Decimals.parse(seen.fee());
        Payout sent = payouts.create(
                        Call.by(Caller.SYSTEM),
                        PayoutRequest.alreadySent(
                                new Name(seen.payee()),
                                asset.code(),
                                seen.amount().add(fee),
                                fee,
                                seen.id()))
                .run(tx)
                .value();
        stopClaimed(tx, new Name(seen.payee()), seen.id());
        return sent;
    }

    /** A held payout is cut by the debt that this leaves. One that was claimed is not, and may be for the same money. */
    private void stopClaimed(Transaction tx, Name payee, String transfer) {
        payouts
                .list(
                        tx,
                        new Payouts.Criteria(payee, Payout.State.PROCESSING, null),
                        ListFilter.NONE,
                        Paging.first(Paging.MAX_LIMIT))
                .data()
                .stream()
                .filter(payout -> payout.method() == Payout.Method.WORKER
                        && payout.payTo() != null
                        && payout.payTo().rail() == Rail.STRIPE)
                .forEach(
                        payout -> move(
                                tx,
                                payout,
                                Payout.State.NEEDS_REVIEW,
                                null,
                                "Stripe had no transfer for it, but had " + transfer
                                        + " for this payee, which may be the same money. Fail it, and pay what is then available."));
    }

    private Optional<Payout> payoutNamedBy(Transaction tx, SeenTransfer seen) {
        return Optional.ofNullable(
                tx.attempt(() -> payouts.get(tx, Id.parse(seen.payout()))).value());
    }

    private void move(
            Transaction tx, Payout payout, Payout.State to, @Nullable String transfer, @Nullable String reason) {
        workflow.move(tx, payout, to, Caller.SYSTEM, new PayoutNote(transfer, reason, null));
    }
}
