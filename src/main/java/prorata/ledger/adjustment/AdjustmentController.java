package prorata.ledger.adjustment;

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
import prorata.platform.value.Name;
import prorata.platform.web.Api;
import prorata.platform.web.MovesMoney;

@RestController
@RequestMapping(Api.V1 + "/adjustments")
class AdjustmentController {
    private final Store store;
    private final Adjustments adjustments;

    AdjustmentController(Store store, Adjustments adjustments) {
        this.store = store;
        this.adjustments = adjustments;
    }

    @Operation(summary = "Post an opening balance, a correction or an advance")
    @PostMapping
    @Requires(Scope.ADJUST)
    @ResponseStatus(HttpStatus.CREATED)
    Reply<Adjustment> createAdjustment(@MovesMoney Call call, @RequestBody AdjustmentRequest request) {
        return adjustments.create(call, request).in(store);
    }

    @Operation(summary = "List adjustments")
    @GetMapping
    @Requires(Scope.READ)
    Page<Adjustment> listAdjustments(@RequestParam @Nullable Name payee, ListFilter filter, Paging paging) {
        return store.browse(view -> adjustments.list(view, payee, filter, paging));
    }

    @Operation(summary = "Get an adjustment")
    @GetMapping("/{id}")
    @Requires(Scope.READ)
    Adjustment getAdjustment(@PathVariable Id id) {
        return store.read(view -> adjustments.get(view, id));
    }
}
