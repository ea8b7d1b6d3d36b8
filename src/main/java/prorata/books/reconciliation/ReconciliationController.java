package prorata.books.reconciliation;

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

@RestController
@RequestMapping(Api.V1 + "/reconciliations")
class ReconciliationController {
    private final Store store;
    private final Reconciliations reconciliations;

    ReconciliationController(Store store, Reconciliations reconciliations) {
        this.store = store;
        this.reconciliations = reconciliations;
    }

    @Operation(summary = "Check the whole ledger now, and store the report")
    @PostMapping
    @Requires(Scope.ADMIN)
    @ResponseStatus(HttpStatus.CREATED)
    Reply<Reconciliation> reconcile(Call call, @RequestBody(required = false) NotedHeads noted) {
        return reconciliations.run(call, noted);
    }

    @Operation(summary = "List reconciliation reports")
    @GetMapping
    @Requires(Scope.READ)
    Page<Reconciliation> listReconciliations(Paging paging) {
        return store.browse(view -> reconciliations.list(view, paging));
    }

    @Operation(summary = "Get a reconciliation report")
    @GetMapping("/{id}")
    @Requires(Scope.READ)
    Reconciliation getReconciliation(@PathVariable Id id) {
        return store.read(view -> reconciliations.get(view, id));
    }
}
