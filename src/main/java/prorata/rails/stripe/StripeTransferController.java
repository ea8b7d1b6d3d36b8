package prorata.rails.stripe;

import io.swagger.v3.oas.annotations.Operation;
import org.jspecify.annotations.Nullable;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import prorata.platform.access.Requires;
import prorata.platform.access.Scope;
import prorata.platform.idempotency.Call;
import prorata.platform.idempotency.Reply;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.Store;
import prorata.platform.value.Id;
import prorata.platform.web.Api;

@RestController
@RequestMapping(Api.V1 + "/stripe/transfers")
class StripeTransferController {
    private final Store store;
    private final StripeTransfers transfers;

    StripeTransferController(Store store, StripeTransfers transfers) {
        this.store = store;
        this.transfers = transfers;
    }

    @Operation(summary = "List the transfers that Stripe has from this ledger")
    @GetMapping
    @Requires(Scope.READ)
    Page<StripeTransfer> listStripeTransfers(
            @RequestParam(required = false) StripeTransfer.@Nullable StripeTransferState state, Paging paging) {
        return store.read(view -> transfers.list(view, state, paging));
    }

    @Operation(summary = "Let the worker go on without a transfer that cannot be recorded")
    @PostMapping("/{id}/dismiss")
    @Requires(Scope.ADJUST)
    Reply<StripeTransfer> dismissStripeTransfer(
            Call call, @PathVariable Id id, @RequestBody StripeTransfer.StripeTransferDismissal request) {
        return transfers.dismiss(call, id, request).in(store);
    }
}
