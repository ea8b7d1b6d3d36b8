package prorata.intake.importing;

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

@RestController
@RequestMapping(Api.V1 + "/unmatched")
class UnmatchedController {
    private final Store store;
    private final UnmatchedQueue queue;

    UnmatchedController(Store store, UnmatchedQueue queue) {
        this.store = store;
        this.queue = queue;
    }

    @Operation(summary = "List the identifiers that match no item, with the rows that wait under each, largest first")
    @GetMapping
    @Requires(Scope.READ)
    Page<Unmatched> listUnmatched(Paging paging) {
        return store.read(view -> queue.list(view, paging));
    }

    @Operation(summary = "Get an unmatched identifier")
    @GetMapping("/{id}")
    @Requires(Scope.READ)
    Unmatched getUnmatched(@PathVariable Id id) {
        return store.read(view -> queue.get(view, id));
    }

    @Operation(summary = "Give up the rows that wait under an identifier, so that they are never posted")
    @PostMapping("/{id}/dismiss")
    @Requires(Scope.ADJUST)
    Reply<Unmatched> dismissUnmatched(Call call, @PathVariable Id id, @RequestBody Unmatched.Dismissal request) {
        return queue.dismiss(call, id, request).in(store);
    }
}
