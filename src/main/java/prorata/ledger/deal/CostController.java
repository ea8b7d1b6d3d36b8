package prorata.ledger.deal;

import io.swagger.v3.oas.annotations.Operation;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.ResponseStatus;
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
import prorata.platform.web.MovesMoney;

@RestController
@RequestMapping(Api.V1 + "/costs")
class CostController {
    private final Store store;
    private final Costs costs;

    CostController(Store store, Costs costs) {
        this.store = store;
        this.costs = costs;
    }

    @Operation(summary = "Share a cost among those who earn from an item, group or rule")
    @PostMapping
    @Requires(Scope.ADJUST)
    @ResponseStatus(HttpStatus.CREATED)
    Reply<Cost> createCost(@MovesMoney Call call, @RequestBody CostRequest request) {
        return costs.create(call, request).in(store);
    }

    @Operation(summary = "List shared costs")
    @GetMapping
    @Requires(Scope.READ)
    Page<Cost> listCosts(Paging paging) {
        return store.browse(view -> costs.list(view, paging));
    }

    @Operation(summary = "Get a shared cost, with each payee's part")
    @GetMapping("/{id}")
    @Requires(Scope.READ)
    Cost getCost(@PathVariable Id id) {
        return store.read(view -> costs.get(view, id));
    }
}
