package prorata.operations.restore;

import io.swagger.v3.oas.annotations.Operation;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;
import prorata.platform.access.Requires;
import prorata.platform.access.Scope;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.Store;
import prorata.platform.value.Id;
import prorata.platform.web.Api;

@RestController
@RequestMapping(Api.V1 + "/restores")
class RestoreController {
    private final Store store;

    RestoreController(Store store) {
        this.store = store;
    }

    @Operation(summary = "List the times that the ledger was put back to an earlier state")
    @GetMapping
    @Requires(Scope.READ)
    Page<Restoration> listRestores(Paging paging) {
        return store.browse(view -> RestoreTable.page(view, paging));
    }

    @Operation(summary = "Get a restore, with the last entry and event that survived it")
    @GetMapping("/{id}")
    @Requires(Scope.READ)
    Restoration getRestore(@PathVariable Id id) {
        return store.read(view -> RestoreTable.get(view, id));
    }
}
