package prorata.ledger.payout;

import io.swagger.v3.oas.annotations.Operation;
import org.jspecify.annotations.Nullable;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;
import prorata.platform.access.Requires;
import prorata.platform.access.Scope;
import prorata.platform.idempotency.Call;
import prorata.platform.idempotency.Reply;
import prorata.platform.store.Store;
import prorata.platform.web.Api;

@RestController
@RequestMapping(Api.V1 + "/work")
class WorkController {
    private final Store store;
    private final PayoutWork work;

    WorkController(Store store, PayoutWork work) {
        this.store = store;
        this.work = work;
    }

    @Operation(summary = "Lease the next payout to send; 204 if there is none")
    @PostMapping("/claim")
    @Requires(Scope.WORK)
    @Nullable
    Reply<Lease> claimWork(Call call, @RequestBody(required = false) PayoutWork.LeaseRequest request) {
        return work.claim(WorkQueue.OUTSIDE, call, request).orElse(null);
    }

    @Operation(summary = "Extend a live lease")
    @PostMapping("/{token}/renew")
    @Requires(Scope.WORK)
    Reply<Lease> renewWork(
            Call call, @PathVariable String token, @RequestBody(required = false) PayoutWork.LeaseRequest request) {
        return work.renew(WorkQueue.OUTSIDE, call, token, request).in(store);
    }

    @Operation(summary = "Report what the provider made of the payout")
    @PostMapping("/{token}/ack")
    @Requires(Scope.WORK)
    Reply<Payout> ackWork(Call call, @PathVariable String token, @RequestBody PayoutWork.AckRequest request) {
        return work.ack(WorkQueue.OUTSIDE, call, token, request).in(store);
    }

    @Operation(summary = "Give the payout up for another attempt, its outcome unknown")
    @PostMapping("/{token}/abandon")
    @Requires(Scope.WORK)
    Reply<Payout> abandonWork(
            Call call, @PathVariable String token, @RequestBody(required = false) PayoutWork.AbandonRequest request) {
        return work.abandon(WorkQueue.OUTSIDE, call, token, request).in(store);
    }
}
