package prorata.platform.webhook;

import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.context.annotation.Bean;
import org.springframework.scheduling.concurrent.CustomizableThreadFactory;
import org.springframework.stereotype.Component;
import prorata.platform.jobs.Job;
import prorata.platform.settings.Settings;
import prorata.platform.store.Store;
import prorata.platform.value.Id;
import prorata.platform.value.Pause;
import prorata.platform.workflow.WorkflowWorkers;

/** Gives each endpoint that has work a thread of its own, so that a slow one delays no other. */
@Component
@ConditionalOnWebApplication
final class Dispatcher implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Dispatcher.class);
    private static final Duration INTERVAL = Duration.ofMillis(200);

    private final ExecutorService threads = Executors.newCachedThreadPool(new CustomizableThreadFactory("webhook-"));
    private final Set<Id> busy = ConcurrentHashMap.newKeySet();
    private final Store store;
    private final Deliveries deliveries;

    Dispatcher(Store store, Deliveries deliveries) {
        this.store = store;
        this.deliveries = deliveries;
    }

    @Bean
    Job webhookJob(Settings settings) {
        return new Job("webhooks", INTERVAL, Math.min(1, WorkflowWorkers.count(settings)), this::dispatch);
    }

    private void dispatch() {
        List<Webhook> due = store.read(view -> WebhookTable.undeleted(view).stream()
                .filter(webhook -> !busy.contains(webhook.id()) && deliveries.hasWork(view, webhook.id()))
                .toList());
        for (Webhook webhook : due) {
            busy.add(webhook.id());
            threads.execute(() -> deliver(webhook));
        }
    }

    private void deliver(Webhook webhook) {
        try {
            deliveries.deliverDue(webhook.id());
        } catch (RuntimeException e) {
            if (!threads.isShutdown()) {
                LOG.warn("Delivery to {} stopped and will go on: {}", webhook, e.toString());
                Pause.of(Duration.ofSeconds(5));
            }
        } finally {
            busy.remove(webhook.id());
        }
    }

    @Override
    public void close() {
        threads.shutdownNow();
    }
}
