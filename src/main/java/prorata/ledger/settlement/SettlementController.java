package prorata.ledger.settlement;

import io.swagger.v3.oas.annotations.Operation;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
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
import prorata.platform.web.NoFields;

@RestController
@RequestMapping(Api.V1 + "/settlements")
class SettlementController {
    private final Store store;
    private final Settlements settlements;

    SettlementController(Store store, Settlements settlements) {
        this.store = store;
        this.settlements = settlements;
    }

    @Operation(summary = "Settle the earnings whose hold has passed, for up to 20 seconds")
    @PostMapping
    @Requires(Scope.WRITE)
    Reply<Settlement> settle(Call call, @RequestBody(required = false) NoFields none) {
        return settlements.settle(call);
    }

    @Operation(summary = "List the settlements that were asked for; scheduled ones show only as entries")
    @GetMapping
    @Requires(Scope.READ)
    Page<Settlement> listSettlements(Paging paging) {
        return store.browse(view -> SettlementTable.page(view, paging));
    }

    @Operation(summary = "Get a settlement")
    @GetMapping("/{id}")
    @Requires(Scope.READ)
    Settlement getSettlement(@PathVariable Id id) {
        return store.read(view -> SettlementTable.get(view, id));
    }
}
