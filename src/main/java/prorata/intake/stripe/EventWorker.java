package prorata.intake.stripe;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.springframework.context.annotation.Bean;
import org.springframework.stereotype.Service;
import prorata.intake.importing.StripePoster;
import prorata.intake.importing.StripePoster.BalanceTransaction;
import prorata.intake.stripe.StripeEvent.StripeEventState;
import prorata.platform.jobs.Job;
import prorata.platform.settings.Settings;
import prorata.platform.store.Command;
import prorata.platform.store.OperationClass;
import prorata.platform.store.Store;
import prorata.platform.store.Transaction;
import prorata.platform.store.View;
import prorata.platform.stripe.ReversedTransfers;
import prorata.platform.stripe.StripeFailure;
import prorata.platform.stripe.StripeSettings;
import prorata.platform.value.Id;
import prorata.platform.workflow.Message;
import prorata.platform.workflow.WorkItem;
import prorata.platform.workflow.WorkItems;
import prorata.refusal.Code;
import prorata.refusal.Refusal;

/** Leases each stored event, asks Stripe about it outside any transaction, and posts what the ledger lacks. */
@Service
public class EventWorker {
    private static final Duration LEASE = Duration.ofMinutes(5);
    private static final List<Duration> BACK_OFF = Stream.of("PT5S", "PT30S", "PT2M", "PT10M", "PT1H")
            .map(Duration::parse)
            .toList();

    private static final Duration PATIENCE = Duration.ofHours(1);
    private static final String PAID_AT_STRIPE = "The charge has transfer_data, so Stripe has paid its seller.";

    private final Store store;
    private final StripeSettings settings;
    private final WorkItems workItems;
    private final ChargeMetadata metadata;
    private final StripePoster poster;
    private final StripeEvents events;
    private final ReversedTransfers reversals;

    EventWorker(
            Store store,
            StripeSettings settings,
            WorkItems workItems,
            ChargeMetadata metadata,
            StripePoster poster,
            StripeEvents events,
            ReversedTransfers reversals) {
        this.events = events;
        this.reversals = reversals;
        this.store = store;
        this.settings = settings;
        this.workItems = workItems;
        this.metadata = metadata;
        this.poster = poster;
    }

    @Bean
    Job stripeEventJob(Settings all) {
        return new Job("stripe-events", Duration.ofSeconds(1), settings.threads(all), this::runDue);
    }

    /** Deals with the events that are due, on the calling thread. It stops at Stripe's first failure, so as not to press it. */
    public void runDue() {
        store.read(LostEvents::toCatchUp)
                .ifPresent(notice -> store.write(OperationClass.GOVERNANCE, tx -> events.take(tx, notice)));
        boolean answered = true;
        while (answered
                && !Thread.currentThread().isInterrupted()
                && store.read(view -> workItems.hasVisible(view, StripeEvents.QUEUE))) {
            answered = store.write(
                            OperationClass.GOVERNANCE,
                            tx -> workItems.next(tx, StripeEvents.QUEUE).map(next -> workItems.claim(tx, next, LEASE)))
                    .map(this::attempt)
                    .orElse(false);
        }
    }

    private boolean attempt(WorkItem item) {
        try {
            StripeEvent event = store.read(view -> EventTable.get(view, item.subject()));
            switch (event.type()) {
                case Notice.REVERSAL -> complete(item, reversals.recordReversal(requireNonNull(event.object())));
                case LostEvents.TYPE -> catchUp(item, event.occurredAt());
                default ->
                    handleCharge(item, event, ChargeReader.read(settings.connect(), requireNonNull(event.charge())));
            }
            return true;
        } catch (StripeFailure failure) {
            putOff(item, StripeEventState.FAILED, failure.detail());
            return failure.isRefusal();
        } catch (Refusal refusal) {
            putOff(item, StripeEventState.FAILED, refusal.detail());
            return true;
        }
    }

    private void catchUp(WorkItem item, Instant since) {
        String after = null;
        do {
            Notice.Listed page = LostEvents.page(settings.connect(), since, after);
            store.change(OperationClass.BATCH, tx -> {
                workItems.renew(tx, item.heldToken(), LEASE);
                page.notices().forEach(notice -> events.take(tx, notice));
            });
            after = page.next();
        } while (after != null);
        complete(item, "Stripe's events since " + since + " were read again.");
    }

    private void complete(WorkItem item, String note) {
        store.change(OperationClass.GOVERNANCE, tx -> {
            workItems.ack(tx, item.heldToken(), Message.of("done"));
            EventTable.setState(tx, item.subject(), StripeEventState.COMPLETED, note);
        });
    }

    private void handleCharge(WorkItem item, StripeEvent event, ChargeHistory charge) {
        if (!charge.isWhole()) {
            throw new Refusal(
                    Code.LIMIT_REACHED,
                    "The charge has more than " + ChargeReader.MOST
                            + " refunds or disputes. Import the balance report, and dismiss this event.");
        }
        Instant now = store.read(View::now);
        if (charge.isUnsettled()) {
            putOff(item, StripeEventState.WAITING, "Stripe has not made the charge's balance transaction yet.");
        } else if (charge.paidItsSeller()) {
            skip(item, charge);
        } else if (store.read(view -> EventTable.isAnnounced(view, charge.id()))) {
            post(item, charge, charge.all());
        } else if (!charge.toldOfBy(event).isEmpty()
                && now.isBefore(charge.createdAt().plus(Notice.DELIVERY))
                && now.isBefore(event.receivedAt().plus(PATIENCE))) {
            putOff(
                    item,
                    StripeEventState.WAITING,
                    "It came before its charge's event, and waits about an hour for that.");
        } else {
            post(item, charge, charge.toldOfBy(event));
        }
    }

    private void post(WorkItem item, ChargeHistory charge, List<BalanceTransaction> transactions) {
        Command<StripePoster.Taken> posting =
                poster.posting(store.read(view -> metadata.termsOf(view, charge)), transactions);
        store.change(OperationClass.BATCH, tx -> {
            StripePoster.Taken taken = take(tx, item, posting);
            EventTable.setState(tx, item.subject(), StripeEventState.COMPLETED, describe(taken));
        });
    }

    /** Its rows are set aside and dismissed, since a report does not say which charges have paid their seller. */
    private void skip(WorkItem item, ChargeHistory charge) {
        String identifier = "(skipped) " + charge.id();
        Command<StripePoster.Taken> posting =
                poster.posting(ChargeMetadata.waiting(charge, identifier, charge.description()), charge.all());
        store.change(OperationClass.BATCH, tx -> {
            Id sale = take(tx, item, posting).earlierSale();
            poster.dismiss(tx, identifier, PAID_AT_STRIPE);
            if (charge.own() != null) {
                EventTable.addSkipped(tx, charge, sale);
            }
            EventTable.setState(tx, item.subject(), StripeEventState.SKIPPED, PAID_AT_STRIPE);
        });
    }

    private StripePoster.Taken take(Transaction tx, WorkItem item, Command<StripePoster.Taken> posting) {
        workItems.ack(tx, item.heldToken(), Message.of("posted"));
        StripePoster.Taken taken = posting.run(tx);
        taken.rows().forEach(row -> EventTable.addTransaction(tx, item.subject(), row));
        return taken;
    }

    private static String describe(StripePoster.Taken taken) {
        if (taken.rows().isEmpty()) {
            return "It brought nothing that the ledger lacked.";
        }
        return "Import " + taken.rows().get(0).importId() + " took "
                + taken.rows().stream()
                        .map(row -> row.transaction().net().toPlainString() + " "
                                + row.transaction().asset())
                        .collect(Collectors.joining(", "))
                + (taken.waiting() == 0 ? "." : ", to wait among the unmatched.");
    }

    /** If the lease has gone, the event is another worker's by now, or a person has dealt with it. */
    private void putOff(WorkItem item, StripeEventState state, String note) {
        Duration delay = BACK_OFF.get(Math.min(item.attempts(), BACK_OFF.size()) - 1);
        store.change(OperationClass.GOVERNANCE, tx -> {
            if (tx.attempt(() -> workItems.abandon(tx, item.heldToken(), delay, note))
                            .refusal()
                    == null) {
                EventTable.setState(tx, item.subject(), state, note);
            }
        });
    }
}
