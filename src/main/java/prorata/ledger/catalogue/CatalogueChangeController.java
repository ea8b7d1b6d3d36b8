package prorata.ledger.catalogue;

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
import prorata.ledger.governance.Decision;
import prorata.platform.access.Requires;
import prorata.platform.access.Scope;
import prorata.platform.idempotency.Call;
import prorata.platform.idempotency.Reply;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.Store;
import prorata.platform.value.Id;
import prorata.platform.web.Api;
import prorata.platform.web.BodyLimit;
import prorata.platform.web.NoFields;

@RestController
@RequestMapping(Api.V1 + "/catalogue-changes")
class CatalogueChangeController {
    private final Store store;
    private final CatalogueChanges changes;
    private final ChangeReader reader;

    CatalogueChangeController(Store store, CatalogueChanges changes, ChangeReader reader) {
        this.store = store;
        this.changes = changes;
        this.reader = reader;
    }

    @Operation(summary = "Propose new items, and changes to existing ones")
    @PostMapping
    @Requires(Scope.PROPOSE)
    @ResponseStatus(HttpStatus.CREATED)
    @BodyLimit(value = ChangeRequest.MAX_BYTES, manyTokens = true)
    Reply<CatalogueChange> proposeCatalogueChange(
            Call call,
            @RequestParam(name = "dry_run", defaultValue = "false") boolean dryRun,
            @RequestBody ChangeRequest request) {
        return changes.propose(new Call(call.caller(), call.key(), dryRun), request);
    }

    @Operation(summary = "Approve someone else's change")
    @PostMapping("/{id}/approve")
    @Requires(Scope.APPROVE)
    Reply<CatalogueChange> approveCatalogueChange(
            Call call, @PathVariable Id id, @RequestBody(required = false) NoFields none) {
        return changes.approve(call, id);
    }

    @Operation(summary = "Reject a change whose new splits are not yet in force")
    @PostMapping("/{id}/reject")
    @Requires(Scope.APPROVE)
    Reply<CatalogueChange> rejectCatalogueChange(Call call, @PathVariable Id id, @RequestBody Decision decision) {
        return changes.reject(call, id, decision);
    }

    @Operation(summary = "In an emergency, put someone else's change in force at once")
    @PostMapping("/{id}/activate")
    @Requires(Scope.APPROVE)
    Reply<CatalogueChange> activateCatalogueChange(Call call, @PathVariable Id id, @RequestBody Decision decision) {
        return changes.activate(call, id, decision);
    }

    @Operation(summary = "List catalogue changes")
    @GetMapping
    @Requires(Scope.READ)
    Page<CatalogueChange> listCatalogueChanges(
            @RequestParam CatalogueChange.@Nullable ChangeState state, Paging paging) {
        return store.browse(view -> reader.list(view, state, paging));
    }

    @Operation(summary = "Get a catalogue change, with the first of its differences")
    @GetMapping("/{id}")
    @Requires(Scope.READ)
    CatalogueChange getCatalogueChange(@PathVariable Id id) {
        return store.read(view -> reader.get(view, id));
    }

    @Operation(summary = "List each item that a change alters, before and after; 50 to a page at most")
    @GetMapping("/{id}/differences")
    @Requires(Scope.READ)
    Page<Difference> listCatalogueDifferences(@PathVariable Id id, Paging paging) {
        return store.browse(view -> reader.differences(view, id, paging));
    }
}
