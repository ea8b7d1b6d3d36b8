package prorata.intake.stripe;

import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;
import prorata.intake.stripe.StripeEvent.StripeEventState;
import prorata.platform.audit.AuditLog;
import prorata.platform.idempotency.Action;
import prorata.platform.idempotency.Call;
import prorata.platform.idempotency.Once;
import prorata.platform.store.OperationClass;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.Store;
import prorata.platform.store.Transaction;
import prorata.platform.store.View;
import prorata.platform.stripe.StripeSettings;
import prorata.platform.value.Id;
import prorata.platform.value.Words;
import prorata.platform.workflow.WorkItems;
import prorata.refusal.Refusal;

/** Takes Stripe's events in, and does what an operator can do with one. */
@Service
public class StripeEvents {
    static final String QUEUE = "stripe-events";

    /** An event waits an hour at most for its charge's, so one that has waited this long is not being worked on. */
    private static final Duration TOO_LONG = Duration.ofHours(3);

    private final Store store;
    private final StripeSettings settings;
    private final WorkItems workItems;
    private final AuditLog audit;

    StripeEvents(Store store, StripeSettings settings, WorkItems workItems, AuditLog audit) {
        this.store = store;
        this.settings = settings;
        this.workItems = workItems;
        this.audit = audit;
    }

    StripeEvent receive(String body, String signature) {
        settings.requireSigned(body, signature);
        Notice notice = Notice.parse(body);
        return store.write(OperationClass.GOVERNANCE, tx -> take(tx, notice));
    }

    StripeEvent take(Transaction tx, Notice notice) {
        return EventTable.find(tx, notice.event()).orElseGet(() -> {
            StripeEvent event = get(tx, EventTable.insert(tx, notice));
            if (event.state().isOpen()) {
                enqueue(tx, event);
            }
            return event;
        });
    }

    public StripeEvent get(View view, Id id) {
        return EventTable.get(view, id);
    }

    public Page<StripeEvent> list(View view, @Nullable StripeEventState state, Paging paging) {
        return EventTable.page(view, state, paging);
    }

    public Page<SkippedCharge> skipped(View view, Paging paging) {
        return EventTable.skipped(view, paging);
    }

    /** Those that have failed, or have waited for hours. */
    public long countStuck(View view) {
        return EventTable.countStuck(view, view.now().minus(TOO_LONG));
    }

    /** Has it dealt with again now. That posts only what the ledger lacks, as after an undo. */
    public Once<StripeEvent> retry(Call call, Id id) {
        return new Once<>(call, action("stripe_event.retry"), id, tx -> {
            StripeEvent event = get(tx, id);
            if (event.state() == StripeEventState.IGNORED) {
                throw Refusal.invalidState("The event " + event.event() + " was ignored. " + event.note());
            }
            workItems.remove(tx, QUEUE, id);
            enqueue(tx, event);
            EventTable.setState(tx, id, StripeEventState.WAITING, null);
            audit.record(
                    tx,
                    call.caller(),
                    "stripe_event.retried",
                    "stripe_event:" + id,
                    event.type() + " " + event.event());
            return get(tx, id);
        });
    }

    /** Stops trying. Its money can still come with another event, or in a report. */
    public Once<StripeEvent> dismiss(Call call, Id id, StripeEvent.StripeEventDismissal request) {
        return new Once<>(call, action("stripe_event.dismiss"), List.of(id, request), tx -> {
            StripeEvent event = get(tx, id);
            if (!event.state().isOpen()) {
                throw Refusal.invalidState("The event " + event.event() + " is " + Words.of(event.state())
                        + ". Only one that waits or has failed can be dismissed.");
            }
            workItems.remove(tx, QUEUE, id);
            EventTable.setState(tx, id, StripeEventState.DISMISSED, request.reason());
            audit.record(
                    tx,
                    call.caller(),
                    "stripe_event.dismissed",
                    "stripe_event:" + id,
                    event.event() + ": " + request.reason());
            return get(tx, id);
        });
    }

    /** It is never parked: however long Stripe or the key is out of order, the event posts when that ends. */
    private void enqueue(Transaction tx, StripeEvent event) {
        workItems.add(tx, QUEUE, event.id(), null, event.event(), Integer.MAX_VALUE);
    }

    private Action<StripeEvent> action(String name) {
        return new Action<>(name, OperationClass.GOVERNANCE, this::get);
    }
}
