package prorata.rails.stripe;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.context.annotation.Bean;
import org.springframework.stereotype.Service;
import prorata.ledger.payout.Lease;
import prorata.ledger.payout.Payout;
import prorata.ledger.payout.PayoutOutcome;
import prorata.ledger.payout.PayoutWork;
import prorata.ledger.payout.WorkQueue;
import prorata.platform.access.Caller;
import prorata.platform.idempotency.Call;
import prorata.platform.idempotency.Once;
import prorata.platform.idempotency.Reply;
import prorata.platform.jobs.Job;
import prorata.platform.settings.Settings;
import prorata.platform.store.OperationClass;
import prorata.platform.store.Store;
import prorata.platform.store.View;
import prorata.platform.stripe.StripeAmounts;
import prorata.platform.stripe.StripeFailure;
import prorata.platform.stripe.StripeSettings;
import prorata.refusal.Code;
import prorata.refusal.Refusal;

/** Works in rounds: it catches up with Stripe's transfers, and only then sends what is in its queue. */
@Service
public class TransferWorker {
    private static final Logger LOG = LoggerFactory.getLogger(TransferWorker.class);
    private static final Call CALL = Call.by(Caller.SYSTEM);
    private static final PayoutWork.LeaseRequest LEASE = new PayoutWork.LeaseRequest(Duration.ofMinutes(5));
    private static final int MOST_A_ROUND = 500;
    private static final Duration BETWEEN_THOROUGH_ROUNDS = Duration.ofHours(1);

    /** Before a payout's next attempt. */
    private static final List<Duration> DELAYS = durations("PT1M", "PT5M", "PT30M", "PT1H");

    /** Before the next round, by how many in a row could not finish. */
    private static final List<Duration> RESTS = durations("PT2S", "PT10S", "PT30S", "PT2M", "PT10M");

    private final Store store;
    private final StripeSettings settings;
    private final PayoutWork work;
    private final StripeTransfers transfers;
    private final TransferWatch watch;
    private Instant nextRound = Instant.MIN;
    private Instant nextThoroughRound = Instant.MIN;
    private int setbacks;

    TransferWorker(
            Store store, StripeSettings settings, PayoutWork work, StripeTransfers transfers, TransferWatch watch) {
        this.store = store;
        this.settings = settings;
        this.work = work;
        this.transfers = transfers;
        this.watch = watch;
    }

    @Bean
    Job stripeTransferJob(Settings all) {
        return new Job("stripe-transfers", Duration.ofSeconds(1), settings.threads(all), this::runDue);
    }

    /**
     * Does a round on the calling thread, if one is due. A pause stops the sending and not the catching up, so what a
     * restore has lost is recorded before anybody can pay it by another way.
     */
    public synchronized void runDue() {
        Instant now = store.read(View::now);
        boolean thorough = !now.isBefore(nextThoroughRound);
        if (now.isBefore(nextRound)
                || !(thorough || setbacks > 0 || work.hasSendable(WorkQueue.STRIPE, Caller.SYSTEM))) {
            return;
        }
        boolean finished = false;
        try {
            TransferRequests stripe = new TransferRequests(settings.connect());
            watch.catchUp(stripe, thorough);
            nextThoroughRound = thorough ? now.plus(BETWEEN_THOROUGH_ROUNDS) : nextThoroughRound;
            finished = sendAll(stripe);
            note(null);
        } catch (StripeFailure failure) {
            note(failure.detail());
        } finally {
            setbacks = finished ? 0 : Math.min(setbacks + 1, RESTS.size());
            nextRound = finished ? Instant.MIN : now.plus(RESTS.get(setbacks - 1));
        }
    }

    /** False if an unrecorded transfer has stopped it. */
    private boolean sendAll(TransferRequests stripe) {
        for (int sent = 0; sent < MOST_A_ROUND && !Thread.currentThread().isInterrupted(); sent++) {
            if (store.read(transfers::anyUnrecorded)) {
                return false;
            }
            Optional<Reply<Lease>> claimed = work.claim(WorkQueue.STRIPE, CALL, LEASE);
            if (claimed.isEmpty()) {
                break;
            }
            Lease lease = claimed.get().value();
            try {
                send(stripe, lease);
            } catch (StripeFailure failure) {
                Duration delay = DELAYS.get(Math.min(lease.attempt(), DELAYS.size()) - 1);
                whileLeased(work.abandon(
                        WorkQueue.STRIPE, CALL, lease.token(), new PayoutWork.AbandonRequest(delay, failure.detail())));
                // The round ends, so that an outage costs one payout an attempt and not all of them.
                throw failure;
            }
        }
        return true;
    }

    private void send(TransferRequests stripe, Lease lease) {
        Payout payout = lease.payout();
        Optional<Long> units = StripeAmounts.units(payout.net(), payout.currency());
        if (units.isEmpty()) {
            fail(
                    lease,
                    "Stripe cannot send " + payout.net().toPlainString() + " " + payout.currency()
                            + ". Pay an amount with no decimals.");
            return;
        }
        // Stripe forgets a key after a day, and a restore may have forgotten an earlier attempt.
        if (isPaid(stripe, lease) || !whileLeased(work.renew(WorkQueue.STRIPE, CALL, lease.token(), LEASE))) {
            return;
        }
        try {
            take(stripe.create(lease, units.get(), watch.mark()), lease);
        } catch (StripeFailure failure) {
            if (!failure.isRefusal()) {
                throw failure;
            }
            // Stripe checks some things before it looks at the key, so an earlier request may have gone through
            // meanwhile.
            if (!isPaid(stripe, lease)) {
                fail(lease, failure.detail());
            }
        }
    }

    private boolean isPaid(TransferRequests stripe, Lease lease) {
        Optional<SeenTransfer> found = stripe.find(lease);
        found.ifPresent(seen -> take(seen, lease));
        return found.isPresent();
    }

    /** It needs no lease: the money has gone, whoever has the payout by now. */
    private void take(SeenTransfer seen, Lease lease) {
        store.change(OperationClass.MONEY, tx -> transfers.take(tx, seen.of(lease.payout())));
    }

    private void fail(Lease lease, String reason) {
        whileLeased(work.ack(
                WorkQueue.STRIPE,
                CALL,
                lease.token(),
                new PayoutWork.AckRequest(PayoutOutcome.FAILED, null, reason, lease.providerKey())));
    }

    /** Says whether the lease still held. If not, the payout is another worker's or a person's to deal with. */
    private boolean whileLeased(Once<?> command) {
        try {
            command.in(store);
            return true;
        } catch (Refusal refusal) {
            if (refusal.code() != Code.LEASE_EXPIRED) {
                throw refusal;
            }
            return false;
        }
    }

    private void note(@Nullable String failure) {
        if (!store.read(transfers::failure).equals(Optional.ofNullable(failure))) {
            store.change(OperationClass.GOVERNANCE, tx -> TransferTable.setFailure(tx, failure));
            if (failure != null) {
                LOG.warn("Payouts by Stripe are held up, and will be tried again. {}", failure);
            }
        }
    }

    private static List<Duration> durations(String... texts) {
        return Stream.of(texts).map(Duration::parse).toList();
    }
}
