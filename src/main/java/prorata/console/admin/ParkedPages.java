package prorata.console.admin;

import java.util.List;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.servlet.ModelAndView;
import prorata.books.mailing.Outbox;
import prorata.console.page.Form;
import prorata.console.page.Screen;
import prorata.platform.access.Caller;
import prorata.platform.access.Requires;
import prorata.platform.access.Scope;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.Store;
import prorata.platform.value.Id;
import prorata.platform.webhook.Webhook;
import prorata.platform.webhook.Webhooks;
import prorata.platform.workflow.Instance;
import prorata.platform.workflow.WorkItems;
import prorata.platform.workflow.WorkflowQueue;

@Controller
@RequestMapping("/parked")
class ParkedPages {
    private static final Paging SOME_DELIVERIES = Paging.first(20);

    record Endpoint(Webhook webhook, Page<Webhooks.Delivery> parked) {}

    /** @param endpoints empty unless the caller is an admin, since an endpoint's URL may hold a token */
    record ParkedPage(Page<Instance> workflows, long deliveries, long statements, List<Endpoint> endpoints) {}

    private final Store store;
    private final WorkflowQueue workflows;
    private final WorkItems workItems;
    private final Webhooks webhooks;

    ParkedPages(Store store, WorkflowQueue workflows, WorkItems workItems, Webhooks webhooks) {
        this.store = store;
        this.workflows = workflows;
        this.workItems = workItems;
        this.webhooks = webhooks;
    }

    @GetMapping
    @Requires(Scope.READ)
    ModelAndView parkedPage(Caller caller, Paging paging) {
        List<Endpoint> endpoints = caller.has(Scope.ADMIN) ? endpoints() : List.of();
        return Screen.of(
                "admin/parked",
                store.read(view -> new ParkedPage(
                        workflows.list(view, null, true, paging),
                        workItems.countParked(view) - workItems.countParked(view, Outbox.QUEUE),
                        workItems.countParked(view, Outbox.QUEUE),
                        endpoints)));
    }

    @PostMapping("/workflows/{id}/retry")
    @Requires(Scope.ADMIN)
    ModelAndView retryWorkflow(Caller caller, Form form, @PathVariable String id, Paging paging) {
        return form.submit(
                () -> {
                    workflows.retry(form.call(), id).in(store);
                    return form.done("/parked", "Trying " + id + " again.");
                },
                () -> parkedPage(caller, paging));
    }

    @PostMapping("/webhooks/{id}/replay")
    @Requires(Scope.ADMIN)
    ModelAndView replay(Form form, @PathVariable Id id) {
        webhooks.replay(form.call(), id);
        return form.done("/parked", "The parked deliveries are being sent again.");
    }

    @PostMapping("/webhooks/{id}/enable")
    @Requires(Scope.ADMIN)
    ModelAndView enable(Form form, @PathVariable Id id) {
        webhooks.enable(form.call(), id);
        return form.done("/parked", "Enabled. It will get the events that it missed.");
    }

    private List<Endpoint> endpoints() {
        return store.walk((view, paging) -> webhooks.list(view, paging)
                        .map(webhook ->
                                new Endpoint(webhook, webhooks.deliveries(view, webhook.id(), true, SOME_DELIVERIES))))
                .filter(endpoint -> endpoint.webhook().state() != Webhook.State.DELETED)
                .toList();
    }
}
