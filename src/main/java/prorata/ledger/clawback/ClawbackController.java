package prorata.ledger.clawback;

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
import prorata.platform.access.Requires;
import prorata.platform.access.Scope;
import prorata.platform.idempotency.Call;
import prorata.platform.idempotency.Reply;
import prorata.platform.store.ListFilter;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.Store;
import prorata.platform.value.Id;
import prorata.platform.web.Api;
import prorata.platform.web.MovesMoney;

@RestController
@RequestMapping(Api.V1 + "/clawbacks")
class ClawbackController {
    private final Store store;
    private final Clawbacks clawbacks;
    private final Reversals reversals;

    ClawbackController(Store store, Clawbacks clawbacks, Reversals reversals) {
        this.store = store;
        this.clawbacks = clawbacks;
        this.reversals = reversals;
    }

    @Operation(
            summary =
                    "Take a refund back from payees: of a distribution (scope write), or in parts or by a rule (scope adjust)")
    @PostMapping
    @Requires({Scope.WRITE, Scope.ADJUST})
    @ResponseStatus(HttpStatus.CREATED)
    Reply<Clawback> createClawback(@MovesMoney Call call, @RequestBody ClawbackRequest request) {
        return clawbacks.create(call, request).in(store);
    }

    @Operation(summary = "Give a clawback back to its payees, once; it needs the scope that the clawback needed")
    @PostMapping("/{id}/reversal")
    @Requires({Scope.WRITE, Scope.ADJUST})
    @ResponseStatus(HttpStatus.CREATED)
    Reply<Reversal> reverseClawback(
            @MovesMoney Call call, @PathVariable Id id, @RequestBody(required = false) ReversalRequest request) {
        return reversals.reverse(call, id, request);
    }

    @Operation(summary = "Get a clawback's reversal")
    @GetMapping("/{id}/reversal")
    @Requires(Scope.READ)
    Reversal getClawbackReversal(@PathVariable Id id) {
        return store.read(view -> reversals.of(view, id));
    }

    @Operation(summary = "List clawbacks")
    @GetMapping
    @Requires(Scope.READ)
    Page<Clawback> listClawbacks(@RequestParam @Nullable Id distribution, ListFilter filter, Paging paging) {
        return store.browse(view -> clawbacks.list(view, distribution, filter, paging));
    }

    @Operation(summary = "Get a clawback")
    @GetMapping("/{id}")
    @Requires(Scope.READ)
    Clawback getClawback(@PathVariable Id id) {
        return store.read(view -> clawbacks.get(view, id));
    }
}
