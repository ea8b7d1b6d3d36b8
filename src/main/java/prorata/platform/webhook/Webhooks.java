package prorata.platform.webhook;

import java.time.Instant;
import java.util.Base64;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;
import prorata.platform.access.Caller;
import prorata.platform.audit.AuditLog;
import prorata.platform.events.Events;
import prorata.platform.idempotency.Action;
import prorata.platform.idempotency.Call;
import prorata.platform.idempotency.Once;
import prorata.platform.idempotency.Reply;
import prorata.platform.store.Command;
import prorata.platform.store.OperationClass;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.Store;
import prorata.platform.store.Transaction;
import prorata.platform.store.View;
import prorata.platform.value.Id;
import prorata.platform.value.Secrets;
import prorata.platform.value.Words;
import prorata.platform.workflow.WorkItems;
import prorata.refusal.Code;
import prorata.refusal.Refusal;

/** What an admin can do with endpoints. */
@Service
public class Webhooks {
    static final int MAX_ENDPOINTS = 20;

    /**
     * An event that an endpoint has not yet taken.
     *
     * @param parkedAt set once its attempts are used up, until it is replayed
     */
    public record Delivery(
            Id event,
            int attempts,
            @Nullable String lastError,
            @Nullable Instant nextAttemptAt,
            @Nullable Instant parkedAt) {}

    private final Store store;
    private final WorkItems workItems;
    private final Events events;
    private final AuditLog audit;

    Webhooks(Store store, WorkItems workItems, Events events, AuditLog audit) {
        this.store = store;
        this.workItems = workItems;
        this.events = events;
        this.audit = audit;
    }

    /** It gets the events that happen from now on. */
    public Reply<Webhook> create(Call call, WebhookRequest request) {
        return write(call, "webhook", request, tx -> {
            if (WebhookTable.undeleted(tx).size() >= MAX_ENDPOINTS) {
                throw new Refusal(
                        Code.LIMIT_REACHED, "There are already " + MAX_ENDPOINTS + " webhooks; delete one first.");
            }
            Webhook webhook = new Webhook(
                    tx.nextId("webhooks"),
                    request.url(),
                    request.types(),
                    Webhook.State.ENABLED,
                    "whsec_" + Base64.getEncoder().encodeToString(Secrets.bytes(32)),
                    tx.now());
            WebhookTable.insert(tx, webhook, events.last(tx));
            audit.record(tx, call.caller(), "webhook.created", webhook.queue(), "Created " + webhook + ".");
            return webhook;
        });
    }

    public Reply<Webhook> enable(Call call, Id id) {
        return write(
                call,
                "webhook.enable",
                id,
                tx -> setState(tx, call.caller(), undeleted(tx, id), Webhook.State.ENABLED));
    }

    /** Gives the parked deliveries their attempts back. */
    public Reply<Webhook> replay(Call call, Id id) {
        Reply<Webhook> reply = write(call, "webhook.replay", id, tx -> undeleted(tx, id));
        inBatches(tx -> workItems.retrySome(tx, reply.value().queue()));
        return reply;
    }

    public Webhook delete(Caller caller, Id id) {
        Webhook deleted =
                store.write(OperationClass.GOVERNANCE, tx -> setState(tx, caller, get(tx, id), Webhook.State.DELETED));
        inBatches(tx -> workItems.removeSome(tx, deleted.queue()));
        return deleted;
    }

    public Webhook get(View view, Id id) {
        return WebhookTable.get(view, id).withoutSecret();
    }

    public Page<Webhook> list(View view, Paging paging) {
        return WebhookTable.page(view, paging).map(Webhook::withoutSecret);
    }

    public Page<Delivery> deliveries(View view, Id id, boolean onlyParked, Paging paging) {
        return workItems
                .list(view, get(view, id).queue(), onlyParked, paging)
                .map(item -> new Delivery(
                        item.subject(),
                        item.attempts(),
                        item.lastError(),
                        item.parkedAt() == null ? item.visibleAt() : null,
                        item.parkedAt()));
    }

    Webhook setState(Transaction tx, Caller caller, Webhook webhook, Webhook.State state) {
        if (webhook.state() != state) {
            WebhookTable.setState(tx, webhook.id(), state);
            audit.record(
                    tx,
                    caller,
                    "webhook." + Words.of(state),
                    webhook.queue(),
                    "The " + webhook + " is now " + Words.of(state) + ".");
        }
        return get(tx, webhook.id());
    }

    private Webhook undeleted(View view, Id id) {
        Webhook webhook = get(view, id);
        if (webhook.state() == Webhook.State.DELETED) {
            throw Refusal.invalidState("Webhook " + id + " has been deleted; create another.");
        }
        return webhook;
    }

    private void inBatches(Command<Integer> batch) {
        int count = OperationClass.BATCH_SIZE;
        while (count == OperationClass.BATCH_SIZE) {
            count = store.write(OperationClass.BATCH, batch);
        }
    }

    private Reply<Webhook> write(Call call, String action, Object request, Function<Transaction, Webhook> work) {
        return new Once<>(call, new Action<>(action, OperationClass.GOVERNANCE, this::get), request, work).in(store);
    }
}
