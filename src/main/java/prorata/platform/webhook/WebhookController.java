package prorata.platform.webhook;

import io.swagger.v3.oas.annotations.Operation;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;
import prorata.platform.access.Caller;
import prorata.platform.access.Requires;
import prorata.platform.access.Scope;
import prorata.platform.idempotency.Call;
import prorata.platform.idempotency.Reply;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.Store;
import prorata.platform.value.Id;
import prorata.platform.web.Api;
import prorata.platform.web.NoFields;

@RestController
@RequestMapping(Api.V1 + "/webhooks")
class WebhookController {
    private final Store store;
    private final Webhooks webhooks;

    WebhookController(Store store, Webhooks webhooks) {
        this.store = store;
        this.webhooks = webhooks;
    }

    @Operation(summary = "Add an endpoint; its signing secret is shown only in this answer")
    @PostMapping
    @Requires(Scope.ADMIN)
    @ResponseStatus(HttpStatus.CREATED)
    Reply<Webhook> createWebhook(Call call, @RequestBody WebhookRequest request) {
        return webhooks.create(call, request);
    }

    @Operation(summary = "Enable an endpoint that a 410 disabled; it gets the events that it missed")
    @PostMapping("/{id}/enable")
    @Requires(Scope.ADMIN)
    Reply<Webhook> enableWebhook(Call call, @PathVariable Id id, @RequestBody(required = false) NoFields none) {
        return webhooks.enable(call, id);
    }

    @Operation(summary = "Send an endpoint's parked deliveries again")
    @PostMapping("/{id}/replay")
    @Requires(Scope.ADMIN)
    Reply<Webhook> replayWebhook(Call call, @PathVariable Id id, @RequestBody(required = false) NoFields none) {
        return webhooks.replay(call, id);
    }

    @Operation(summary = "Delete an endpoint, and what it had waiting")
    @DeleteMapping("/{id}")
    @Requires(Scope.ADMIN)
    Webhook deleteWebhook(Caller caller, @PathVariable Id id) {
        return webhooks.delete(caller, id);
    }

    @Operation(summary = "List endpoints")
    @GetMapping
    @Requires(Scope.ADMIN)
    Page<Webhook> listWebhooks(Paging paging) {
        return store.read(view -> webhooks.list(view, paging));
    }

    @Operation(summary = "Get an endpoint")
    @GetMapping("/{id}")
    @Requires(Scope.ADMIN)
    Webhook getWebhook(@PathVariable Id id) {
        return store.read(view -> webhooks.get(view, id));
    }

    @Operation(summary = "List the queued or parked deliveries of an endpoint")
    @GetMapping("/{id}/deliveries")
    @Requires(Scope.ADMIN)
    Page<Webhooks.Delivery> listWebhookDeliveries(
            @PathVariable Id id, @RequestParam(defaultValue = "false") boolean parked, Paging paging) {
        return store.read(view -> webhooks.deliveries(view, id, parked, paging));
    }
}
