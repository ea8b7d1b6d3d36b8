package prorata.ledger.escrow;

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
import prorata.ledger.journal.Annotations;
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
@RequestMapping(Api.V1 + "/escrows")
class EscrowController {
    private final Store store;
    private final Escrows escrows;

    EscrowController(Store store, Escrows escrows) {
        this.store = store;
        this.escrows = escrows;
    }

    @Operation(summary = "Hold money for an account, or for a split under a rule")
    @PostMapping
    @Requires(Scope.WRITE)
    @ResponseStatus(HttpStatus.CREATED)
    Reply<Escrow> holdEscrow(@MovesMoney Call call, @RequestBody EscrowRequest request) {
        return escrows.hold(call, request).in(store);
    }

    @Operation(summary = "Release all or part of an escrow; the rest goes back")
    @PostMapping("/{id}/release")
    @Requires(Scope.WRITE)
    Reply<Escrow> releaseEscrow(Call call, @PathVariable Id id, @RequestBody(required = false) ReleaseRequest request) {
        return escrows.release(call, id, request).in(store);
    }

    @Operation(summary = "Return an escrow's money")
    @PostMapping("/{id}/cancel")
    @Requires(Scope.WRITE)
    Reply<Escrow> cancelEscrow(Call call, @PathVariable Id id, @RequestBody(required = false) Annotations request) {
        return escrows.cancel(call, id, request).in(store);
    }

    @Operation(summary = "List escrows")
    @GetMapping
    @Requires(Scope.READ)
    Page<Escrow> listEscrows(@RequestParam Escrow.@Nullable State state, ListFilter filter, Paging paging) {
        return store.browse(view -> escrows.list(view, state, filter, paging));
    }

    @Operation(summary = "Get an escrow")
    @GetMapping("/{id}")
    @Requires(Scope.READ)
    Escrow getEscrow(@PathVariable Id id) {
        return store.read(view -> escrows.get(view, id));
    }
}
