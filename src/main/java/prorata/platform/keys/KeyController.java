package prorata.platform.keys;

import io.swagger.v3.oas.annotations.Operation;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;
import prorata.platform.access.Caller;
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
@RequestMapping(Api.V1 + "/keys")
class KeyController {
    private final Store store;
    private final Keys keys;

    KeyController(Store store, Keys keys) {
        this.store = store;
        this.keys = keys;
    }

    @Operation(summary = "Issue a key; its secret is shown only in this answer")
    @PostMapping
    @Requires(Scope.ADMIN)
    @ResponseStatus(HttpStatus.CREATED)
    Reply<ApiKey> issueKey(Call call, @RequestBody KeyRequest request) {
        return keys.issue(call, request);
    }

    @Operation(summary = "Revoke a key")
    @DeleteMapping("/{id}")
    @Requires(Scope.ADMIN)
    ApiKey revokeKey(Caller caller, @PathVariable Id id) {
        return keys.revoke(caller, id);
    }

    @Operation(summary = "List keys")
    @GetMapping
    @Requires(Scope.ADMIN)
    Page<ApiKey> listKeys(Paging paging) {
        return store.read(view -> keys.list(view, paging));
    }

    @Operation(summary = "Get a key")
    @GetMapping("/{id}")
    @Requires(Scope.ADMIN)
    ApiKey getKey(@PathVariable Id id) {
        return store.read(view -> keys.get(view, id));
    }
}
