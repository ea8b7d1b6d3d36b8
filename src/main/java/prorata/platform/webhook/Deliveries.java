package prorata.platform.webhook;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.springframework.stereotype.Service;
import prorata.platform.access.Caller;
import prorata.platform.events.Event;
import prorata.platform.events.Events;
import prorata.platform.settings.Settings;
import prorata.platform.store.OperationClass;
import prorata.platform.store.Paging;
import prorata.platform.store.Store;
import prorata.platform.store.Transaction;
import prorata.platform.store.View;
import prorata.platform.value.Id;
import prorata.platform.value.Secrets;
import prorata.platform.workflow.Message;
import prorata.platform.workflow.WorkItem;
import prorata.platform.workflow.WorkItems;
import prorata.refusal.Refusal;

/** One endpoint's turn: queue its new events, then claim, send and ack them one by one. */
@Service
public class Deliveries implements AutoCloseable {
    /** The pauses between ten attempts, about three days in all. */
    private static final List<Duration> BACK_OFF = Stream.of(
                    "PT5S", "PT5M", "PT30M", "PT2H", "PT5H", "PT10H", "PT14H", "PT20H", "PT24H")
            .map(Duration::parse)
            .toList();

    private static final int GONE = 410;

    private record Claimed(Webhook webhook, WorkItem item, Event event, Instant at) {}

    /** @param status zero if there was no answer */
    private record Answer(int status, String description) {}

    private final Store store;
    private final Webhooks webhooks;
    private final WorkItems workItems;
    private final Events events;
    private final Sender sender;

    Deliveries(Store store, Webhooks webhooks, WorkItems workItems, Events events, Settings settings) {
        this.store = store;
        this.webhooks = webhooks;
        this.workItems = workItems;
        this.events = events;
        this.sender = new Sender(settings.flag("PRORATA_WEBHOOK_ALLOW_PRIVATE", false));
    }

    boolean hasWork(View view, Id id) {
        Webhook webhook = WebhookTable.get(view, id);
        return webhook.state() == Webhook.State.ENABLED
                && (WebhookTable.lastEvent(view, id).value() < events.last(view).value()
                        || workItems.hasVisible(view, webhook.queue()));
    }

    /** Makes every attempt that is due for an endpoint, on the calling thread. */
    public void deliverDue(Id webhook) {
        while (store.read(view -> hasWork(view, webhook))) {
            store.write(OperationClass.GOVERNANCE, tx -> claim(tx, webhook)).ifPresent(claimed -> {
                Answer answer = send(claimed);
                store.change(OperationClass.GOVERNANCE, tx -> record(tx, claimed, answer));
            });
        }
    }

    private Optional<Claimed> claim(Transaction tx, Id id) {
        Webhook webhook = WebhookTable.get(tx, id);
        if (webhook.state() != Webhook.State.ENABLED) {
            return Optional.empty();
        }
        // A backlog waits in the feed and not in the queue, but retries must not keep new events from their first try.
        if (workItems
                .next(tx, webhook.queue())
                .filter(item -> item.attempts() == 0)
                .isEmpty()) {
            queueNewEvents(tx, webhook);
        }
        return workItems
                .next(tx, webhook.queue())
                .map(next -> new Claimed(
                        webhook,
                        workItems.claim(tx, next, Sender.DEADLINE.multipliedBy(2)),
                        events.get(tx, next.subject()),
                        tx.now()));
    }

    private void queueNewEvents(Transaction tx, Webhook webhook) {
        List<Event> batch = events.list(
                        tx, WebhookTable.lastEvent(tx, webhook.id()), Paging.first(OperationClass.BATCH_SIZE))
                .data();
        if (!batch.isEmpty()) {
            batch.stream()
                    .filter(webhook::wants)
                    .forEach(event -> workItems.add(
                            tx, webhook.queue(), event.id(), null, "msg_" + Secrets.token(), BACK_OFF.size() + 1));
            WebhookTable.setLastEvent(
                    tx, webhook.id(), batch.get(batch.size() - 1).id());
        }
    }

    private Answer send(Claimed claimed) {
        try {
            int status = sender.send(claimed.webhook(), claimed.item().providerKey(), claimed.event(), claimed.at());
            return new Answer(status, "The endpoint answered " + status + ".");
        } catch (IOException | IllegalArgumentException e) {
            return new Answer(0, "No answer: " + Refusal.quote(String.valueOf(e.getMessage())));
        }
    }

    /** If the lease has gone, the attempt's refusal is dropped: the event will simply be sent again. */
    private void record(Transaction tx, Claimed claimed, Answer answer) {
        WorkItem item = claimed.item();
        Duration delay =
                answer.status() == GONE ? Duration.ZERO : BACK_OFF.get(Math.min(item.attempts(), BACK_OFF.size()) - 1);
        tx.attempt(() -> answer.status() / 100 == 2
                ? workItems.ack(tx, item.heldToken(), Message.of("delivered"))
                : workItems.abandon(tx, item.heldToken(), delay, answer.description()));
        Webhook webhook = WebhookTable.get(tx, claimed.webhook().id());
        if (answer.status() == GONE && webhook.state() == Webhook.State.ENABLED) {
            webhooks.setState(tx, Caller.SYSTEM, webhook, Webhook.State.DISABLED);
        }
    }

    @Override
    public void close() {
        sender.close();
    }
}
