package prorata.ledger.payee;

import io.swagger.v3.oas.annotations.Operation;
import org.jspecify.annotations.Nullable;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PatchMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import prorata.platform.access.Caller;
import prorata.platform.access.Requires;
import prorata.platform.access.Scope;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.Store;
import prorata.platform.value.Name;
import prorata.platform.web.Api;

@RestController
@RequestMapping(Api.V1 + "/payees")
class PayeeController {
    private final Store store;
    private final Payees payees;

    PayeeController(Store store, Payees payees) {
        this.store = store;
        this.payees = payees;
    }

    @Operation(summary = "List payees by id, or search their ids and names")
    @GetMapping
    @Requires(Scope.READ)
    Page<Payee> listPayees(@RequestParam @Nullable String search, Paging paging) {
        return store.browse(view -> payees.list(view, search, paging));
    }

    @Operation(summary = "Get a payee and their balances")
    @GetMapping("/{payee}")
    @Requires(value = Scope.READ, orOwnPayee = true)
    Payee getPayee(Caller caller, @PathVariable Name payee) {
        return store.read(view -> payees.get(view, payee)).shownTo(caller);
    }

    @Operation(summary = "Set a payee's details, or freeze them")
    @PatchMapping("/{payee}")
    @Requires(Scope.PAYEES)
    Payee updatePayee(Caller caller, @PathVariable Name payee, @RequestBody PayeeChanges changes) {
        return payees.update(caller, payee, changes);
    }
}
