package prorata.rails.stripe;

import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.Optional;
import org.springframework.stereotype.Component;
import prorata.platform.audit.AuditLog;
import prorata.platform.audit.AuditRecord;
import prorata.platform.store.OperationClass;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.Store;
import prorata.platform.store.View;
import prorata.platform.stripe.ReversedTransfers;
import prorata.platform.stripe.StripeSettings;
import prorata.rails.stripe.StripeTransfer.StripeTransferState;
import prorata.refusal.Refusal;

/**
 * Finds the transfers that Stripe has and the ledger lacks. How far it has looked is kept in the ledger, so a restore
 * takes that back too, and nobody has to say that there was one.
 */
@Component
final class TransferWatch implements ReversedTransfers {
    /** A transfer can be listed a little after one that was created later. */
    private static final Duration OVERLAP = Duration.ofMinutes(10);

    /** After a 500, Stripe may finish a transfer much later. */
    private static final Duration LONG_OVERLAP = Duration.ofDays(3);

    private static final int MARK_DIGITS = 16;

    private final Store store;
    private final StripeSettings settings;
    private final StripeTransfers transfers;
    private final AuditLog audit;

    TransferWatch(Store store, StripeSettings settings, StripeTransfers transfers, AuditLog audit) {
        this.store = store;
        this.settings = settings;
        this.transfers = transfers;
        this.audit = audit;
    }

    /** What tells this ledger's transfers from another's on one account. Every snapshot has it, however old. */
    String mark() {
        return firstRecord().hash().toString().substring(0, MARK_DIGITS);
    }

    /** @param thoroughly whether to go over the last days again */
    void catchUp(TransferRequests stripe, boolean thoroughly) {
        String mark = mark();
        Optional<Instant> listed = store.read(TransferTable::listedUpTo);
        Instant since = listed.map(time -> time.minus(OVERLAP))
                .orElseGet(() -> firstRecord().recordedAt().minus(LONG_OVERLAP));
        Instant daysAgo = store.read(View::now).minus(LONG_OVERLAP);
        Instant from = thoroughly && daysAgo.isBefore(since) ? daysAgo : since;
        Page<SeenTransfer> page = stripe.since(from, null);
        Optional<Instant> newest =
                page.data().stream().map(SeenTransfer::createdAt).max(Comparator.naturalOrder());
        take(page, mark);
        while (page.nextCursor() != null) {
            page = stripe.since(from, page.nextCursor());
            take(page, mark);
        }
        if (newest.isPresent() && !newest.equals(listed)) {
            store.change(OperationClass.GOVERNANCE, tx -> TransferTable.setListedUpTo(tx, newest.get()));
        }
        store.<StripeTransfer>walk((view, paging) -> transfers.list(view, StripeTransferState.UNRECORDED, paging))
                .forEach(lost -> store.change(OperationClass.MONEY, tx -> transfers.recover(tx, lost.id())));
    }

    @Override
    public String recordReversal(String id) {
        SeenTransfer seen = new TransferRequests(settings.connect()).get(id);
        if (!seen.ledger().equals(mark())) {
            return "It is not a transfer that this ledger made.";
        }
        if (!seen.isReturned()) {
            throw Refusal.invalidState("Only " + seen.reversed().toPlainString() + " of the "
                    + seen.amount().toPlainString() + " "
                    + seen.currency() + " sent to " + Refusal.quote(seen.payee())
                    + " has been reversed. If they are owed that again, make an adjustment. Then dismiss this event.");
        }
        store.change(OperationClass.MONEY, tx -> transfers.take(tx, seen));
        return "The money is " + Refusal.quote(seen.payee()) + "'s again.";
    }

    private void take(Page<SeenTransfer> page, String mark) {
        store.read(view -> page.data().stream()
                        .filter(seen -> seen.ledger().equals(mark) && transfers.isNews(view, seen))
                        .toList())
                .forEach(seen -> store.change(OperationClass.MONEY, tx -> transfers.take(tx, seen)));
    }

    /** A server has always issued its admin key. */
    private AuditRecord firstRecord() {
        return store.read(view -> audit.list(view, null, null, Paging.first(1)))
                .data()
                .get(0);
    }
}
