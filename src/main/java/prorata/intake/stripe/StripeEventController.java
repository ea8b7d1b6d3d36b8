package prorata.intake.stripe;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.swagger.v3.oas.annotations.Operation;
import jakarta.servlet.http.HttpServletRequest;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.util.concurrent.Semaphore;
import org.jspecify.annotations.Nullable;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import prorata.platform.access.Open;
import prorata.platform.access.Requires;
import prorata.platform.access.Scope;
import prorata.platform.idempotency.Call;
import prorata.platform.idempotency.Reply;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.Store;
import prorata.platform.stripe.StripeSettings;
import prorata.platform.value.Id;
import prorata.platform.web.Api;
import prorata.platform.web.NoFields;
import prorata.refusal.Code;
import prorata.refusal.Refusal;

@RestController
@RequestMapping(Api.V1 + "/stripe")
class StripeEventController {
    private static final int MAX_BYTES = 256 << 10;

    /** Anyone can send a body, so few that are larger than an ordinary event are read at once. */
    private static final int ORDINARY_BYTES = 32 << 10;

    private final Semaphore largeBodies = new Semaphore(4);
    private final Store store;
    private final StripeSettings settings;
    private final StripeEvents events;

    StripeEventController(Store store, StripeSettings settings, StripeEvents events) {
        this.store = store;
        this.settings = settings;
        this.events = events;
    }

    @Operation(summary = "Take an event from Stripe's webhook, with the header Stripe-Signature in place of a key")
    @PostMapping("/events")
    @Open
    StripeEvent receiveStripeEvent(HttpServletRequest request) throws IOException {
        if (!settings.takesEvents()) {
            throw new Refusal(Code.NOT_FOUND, "Stripe's events are off. Set " + StripeSettings.WEBHOOK_SECRET + ".");
        }
        String signature = request.getHeader("Stripe-Signature");
        if (signature == null) {
            throw Refusal.malformed("The header Stripe-Signature is missing. Only Stripe can use this route.");
        }
        InputStream in = request.getInputStream();
        byte[] start = in.readNBytes(ORDINARY_BYTES + 1);
        return start.length <= ORDINARY_BYTES
                ? events.receive(new String(start, UTF_8), signature)
                : receiveLarge(new SequenceInputStream(new ByteArrayInputStream(start), in), signature);
    }

    @Operation(summary = "List the events that Stripe has sent")
    @GetMapping("/events")
    @Requires(Scope.READ)
    Page<StripeEvent> listStripeEvents(
            @RequestParam(required = false) StripeEvent.@Nullable StripeEventState state, Paging paging) {
        return store.read(view -> events.list(view, state, paging));
    }

    @Operation(summary = "Get an event that Stripe has sent")
    @GetMapping("/events/{id}")
    @Requires(Scope.READ)
    StripeEvent getStripeEvent(@PathVariable Id id) {
        return store.read(view -> events.get(view, id));
    }

    @Operation(summary = "Deal with an event again, which posts only what the ledger lacks")
    @PostMapping("/events/{id}/retry")
    @Requires(Scope.ADJUST)
    Reply<StripeEvent> retryStripeEvent(Call call, @PathVariable Id id, @RequestBody(required = false) NoFields none) {
        return events.retry(call, id).in(store);
    }

    @Operation(summary = "Stop trying an event that waits or has failed")
    @PostMapping("/events/{id}/dismiss")
    @Requires(Scope.ADJUST)
    Reply<StripeEvent> dismissStripeEvent(
            Call call, @PathVariable Id id, @RequestBody StripeEvent.StripeEventDismissal request) {
        return events.dismiss(call, id, request).in(store);
    }

    @Operation(summary = "List the charges that were not posted, because Stripe had paid their seller")
    @GetMapping("/skipped-charges")
    @Requires(Scope.READ)
    Page<SkippedCharge> listSkippedCharges(Paging paging) {
        return store.read(view -> events.skipped(view, paging));
    }

    private StripeEvent receiveLarge(InputStream in, String signature) throws IOException {
        if (!largeBodies.tryAcquire()) {
            throw new Refusal(Code.UNAVAILABLE, "Too many large events are in progress. Send this one again.");
        }
        try {
            byte[] body = in.readNBytes(MAX_BYTES + 1);
            if (body.length > MAX_BYTES) {
                throw new Refusal(Code.TOO_LARGE, "The body is larger than this route's limit of 256 KiB.");
            }
            return events.receive(new String(body, UTF_8), signature);
        } finally {
            largeBodies.release();
        }
    }
}
