package prorata.ledger.merge;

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
import prorata.platform.value.Name;
import prorata.platform.web.Api;
import prorata.platform.web.MovesMoney;

@RestController
@RequestMapping(Api.V1)
class MergeController {
    private final Store store;
    private final Merges merges;

    MergeController(Store store, Merges merges) {
        this.store = store;
        this.merges = merges;
    }

    @Operation(summary = "Move all that a payee holds, owes and will earn to another")
    @PostMapping("/payees/{payee}/merge")
    @Requires(Scope.ADMIN)
    Reply<Merge> mergePayee(@MovesMoney Call call, @PathVariable Name payee, @RequestBody MergeRequest request) {
        return merges.merge(call, payee, request);
    }

    @Operation(summary = "List merges; payee gives those with that name on either side")
    @GetMapping("/merges")
    @Requires(Scope.READ)
    Page<Merge> listMerges(@RequestParam @Nullable Name payee, Paging paging) {
        return store.browse(view -> merges.list(view, payee, paging));
    }

    @Operation(summary = "Get a merge")
    @GetMapping("/merges/{id}")
    @Requires(Scope.READ)
    Merge getMerge(@PathVariable Id id) {
        return store.read(view -> merges.get(view, id));
    }
}
