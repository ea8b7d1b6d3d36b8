package prorata.ledger.credit;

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
@RequestMapping(Api.V1 + "/credits")
class CreditController {
    private final Store store;
    private final Credits credits;

    CreditController(Store store, Credits credits) {
        this.store = store;
        this.credits = credits;
    }

    @Operation(summary = "Mint a lot of credits")
    @PostMapping
    @Requires(Scope.ADJUST)
    @ResponseStatus(HttpStatus.CREATED)
    Reply<Credit> mintCredit(@MovesMoney Call call, @RequestBody CreditRequest request) {
        return credits.mint(call, request).in(store);
    }

    @Operation(summary = "Take back what remains of a lot, to its source")
    @PostMapping("/{id}/void")
    @Requires(Scope.ADJUST)
    Reply<Credit> voidCredit(@MovesMoney Call call, @PathVariable Id id, @RequestBody VoidRequest request) {
        return credits.voidLot(call, id, request).in(store);
    }

    @Operation(summary = "List lots of credits")
    @GetMapping
    @Requires(Scope.READ)
    Page<Credit> listCredits(@RequestParam @Nullable Name payee, ListFilter filter, Paging paging) {
        return store.browse(view -> credits.list(view, payee, filter, paging));
    }

    @Operation(summary = "Get a lot of credits")
    @GetMapping("/{id}")
    @Requires(Scope.READ)
    Credit getCredit(@PathVariable Id id) {
        return store.read(view -> credits.get(view, id));
    }
}
