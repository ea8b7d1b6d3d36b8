package prorata.ledger.deal;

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
import prorata.platform.access.Caller;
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
@RequestMapping(Api.V1 + "/deals")
class DealController {
    private final Store store;
    private final Deals deals;
    private final Charges charges;

    DealController(Store store, Deals deals, Charges charges) {
        this.store = store;
        this.deals = deals;
        this.charges = charges;
    }

    @Operation(summary = "Make a deal: a debt that comes only out of certain earnings")
    @PostMapping
    @Requires(Scope.ADJUST)
    @ResponseStatus(HttpStatus.CREATED)
    Reply<Deal> createDeal(Call call, @RequestBody DealRequest request) {
        return deals.create(call, request).in(store);
    }

    @Operation(summary = "Charge a deal with an advance, a cost or an opening balance, or forgive some")
    @PostMapping("/{id}/charges")
    @Requires(Scope.ADJUST)
    @ResponseStatus(HttpStatus.CREATED)
    Reply<Charge> createCharge(@MovesMoney Call call, @PathVariable Id id, @RequestBody ChargeRequest request) {
        return charges.create(call, id, request).in(store);
    }

    @Operation(summary = "List deals; a payee key gets its own")
    @GetMapping
    @Requires(value = Scope.READ, orOwnPayee = true)
    Page<Deal> listDeals(
            Caller caller, @RequestParam @Nullable Name payee, @RequestParam @Nullable Name to, Paging paging) {
        Name whose = caller.narrow(payee);
        return store.browse(view -> deals.list(view, whose, to, paging));
    }

    @Operation(summary = "Get a deal, with how far it has recouped")
    @GetMapping("/{id}")
    @Requires(value = Scope.READ, orOwnPayee = true)
    Deal getDeal(Caller caller, @PathVariable Id id) {
        return store.read(view -> deals.getFor(view, caller, id));
    }

    @Operation(summary = "List a deal's charges")
    @GetMapping("/{id}/charges")
    @Requires(value = Scope.READ, orOwnPayee = true)
    Page<Charge> listCharges(Caller caller, @PathVariable Id id, Paging paging) {
        return store.browse(view -> charges.listFor(view, caller, id, paging));
    }

    @Operation(summary = "List the money that a deal has moved, each with its cause")
    @GetMapping("/{id}/recoupments")
    @Requires(value = Scope.READ, orOwnPayee = true)
    Page<Recoupment> listRecoupments(Caller caller, @PathVariable Id id, Paging paging) {
        return store.browse(view -> deals.recoupmentsFor(view, caller, id, paging));
    }
}
