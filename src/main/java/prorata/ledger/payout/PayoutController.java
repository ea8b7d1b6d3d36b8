package prorata.ledger.payout;

import io.swagger.v3.oas.annotations.Operation;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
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
import prorata.platform.store.ListFilter;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.Store;
import prorata.platform.value.Id;
import prorata.platform.value.Name;
import prorata.platform.web.Api;
import prorata.platform.web.MovesMoney;
import prorata.platform.web.NoFields;
import prorata.platform.workflow.HistoryEvent;

@RestController
@RequestMapping(Api.V1 + "/payouts")
class PayoutController {
    /** @param providerKey of the attempt that was looked at */
    record ApprovalRequest(@Nullable String providerKey) {}

    private final Store store;
    private final Payouts payouts;
    private final PayoutPause pause;

    PayoutController(Store store, Payouts payouts, PayoutPause pause) {
        this.store = store;
        this.payouts = payouts;
        this.pause = pause;
    }

    @Operation(summary = "Hold a payee's available money for a payout, or record one that was already sent")
    @PostMapping
    @Requires(Scope.PAYOUT)
    @ResponseStatus(HttpStatus.CREATED)
    Reply<Payout> createPayout(@MovesMoney Call call, @RequestBody PayoutRequest request) {
        return payouts.create(call, request).in(store);
    }

    @Operation(summary = "Approve a held payout that another principal made")
    @PostMapping("/{id}/approve")
    @Requires(Scope.APPROVE)
    Reply<Payout> approvePayout(
            Call call, @PathVariable Id id, @RequestBody(required = false) ApprovalRequest request) {
        return payouts.approve(call, id, request.providerKey()).in(store);
    }

    @Operation(summary = "Record that a manual payout, or one in review, was sent")
    @PostMapping("/{id}/complete")
    @Requires(Scope.PAYOUT)
    Reply<Payout> completePayout(Call call, @PathVariable Id id, @RequestBody(required = false) PayoutNote note) {
        return payouts.resolve(call, id, PayoutOutcome.COMPLETED, note).in(store);
    }

    @Operation(summary = "Record that a manual payout, or one in review, was not sent")
    @PostMapping("/{id}/fail")
    @Requires(Scope.PAYOUT)
    Reply<Payout> failPayout(Call call, @PathVariable Id id, @RequestBody(required = false) PayoutNote note) {
        return payouts.resolve(call, id, PayoutOutcome.FAILED, note).in(store);
    }

    @Operation(summary = "Cancel a payout that has not been claimed or exported")
    @PostMapping("/{id}/cancel")
    @Requires(Scope.PAYOUT)
    Reply<Payout> cancelPayout(Call call, @PathVariable Id id, @RequestBody(required = false) PayoutNote note) {
        return payouts.cancel(call, id, note).in(store);
    }

    @Operation(summary = "Record that the bank sent a completed payout back")
    @PostMapping("/{id}/return")
    @Requires(Scope.PAYOUT)
    Reply<Payout> returnPayout(Call call, @PathVariable Id id, @RequestBody(required = false) PayoutNote note) {
        return payouts.markReturned(call, id, note).in(store);
    }

    @Operation(summary = "Hold the money of a failed or returned payout again")
    @PostMapping("/{id}/retry")
    @Requires(Scope.PAYOUT)
    Reply<Payout> retryPayout(Call call, @PathVariable Id id, @RequestBody(required = false) NoFields none) {
        return payouts.retry(call, id).in(store);
    }

    @Operation(summary = "List payouts; a payee key gets its own")
    @GetMapping
    @Requires(value = Scope.READ, orOwnPayee = true)
    Page<Payout> listPayouts(
            Caller caller,
            @RequestParam @Nullable Name payee,
            @RequestParam Payout.@Nullable State state,
            @RequestParam @Nullable Id run,
            ListFilter filter,
            Paging paging) {
        Payouts.Criteria criteria = new Payouts.Criteria(caller.narrow(payee), state, run);
        return store.browse(view -> payouts.listFor(view, caller, criteria, filter, paging));
    }

    @Operation(summary = "Get a payout")
    @GetMapping("/{id}")
    @Requires(value = Scope.READ, orOwnPayee = true)
    Payout getPayout(Caller caller, @PathVariable Id id) {
        return store.read(view -> payouts.getFor(view, caller, id));
    }

    @Operation(summary = "Get a payout's timeline, over all its executions")
    @GetMapping("/{id}/history")
    @Requires(value = Scope.READ, orOwnPayee = true)
    Page<HistoryEvent> getPayoutHistory(Caller caller, @PathVariable Id id, Paging paging) {
        return HistoryEvent.page(store.read(view -> payouts.historyFor(view, caller, id)), paging);
    }

    @Operation(summary = "Say whether payouts are paused")
    @GetMapping("/pause")
    @Requires(Scope.READ)
    PayoutPause.PauseStatus getPayoutPause() {
        return store.read(pause::status);
    }

    @Operation(summary = "Stop holding, claiming and exporting payouts")
    @PostMapping("/pause")
    @Requires(Scope.ADMIN)
    Reply<PayoutPause.PauseStatus> pausePayouts(Call call, @RequestBody PayoutPause.PauseRequest request) {
        return pause.pause(call, request).in(store);
    }

    @Operation(summary = "Let payouts go on, after a pause or a restore")
    @PostMapping("/resume")
    @Requires(Scope.ADMIN)
    Reply<PayoutPause.PauseStatus> resumePayouts(Call call, @RequestBody(required = false) NoFields none) {
        return pause.resume(call).in(store);
    }
}
