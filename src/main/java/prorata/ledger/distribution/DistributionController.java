package prorata.ledger.distribution;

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
import prorata.platform.idempotency.Batch;
import prorata.platform.idempotency.Call;
import prorata.platform.idempotency.Reply;
import prorata.platform.store.ListFilter;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.Store;
import prorata.platform.value.Id;
import prorata.platform.value.Name;
import prorata.platform.web.Api;
import prorata.platform.web.BodyLimit;
import prorata.platform.web.MovesMoney;

@RestController
@RequestMapping(Api.V1)
class DistributionController {
    private final Store store;
    private final Distributions distributions;

    DistributionController(Store store, Distributions distributions) {
        this.store = store;
        this.distributions = distributions;
    }

    @Operation(summary = "Split a sale under a rule, or by its item's splits")
    @PostMapping("/distributions")
    @Requires(Scope.WRITE)
    @ResponseStatus(HttpStatus.CREATED)
    Reply<Distribution> createDistribution(@MovesMoney Call call, @RequestBody DistributionRequest request) {
        return distributions.create(call, request).in(store);
    }

    @Operation(summary = "Split up to 1,000 sales, which succeed or fail singly")
    @PostMapping("/distributions/batch")
    @Requires(Scope.WRITE)
    @BodyLimit(Batch.MAX_BYTES)
    Reply<Batch.Results> createDistributions(Call call, @RequestBody Batch<DistributionRequest> batch) {
        return batch.run(store, call, distributions::create);
    }

    @Operation(summary = "List distributions")
    @GetMapping("/distributions")
    @Requires(Scope.READ)
    Page<Distribution> listDistributions(
            @RequestParam @Nullable Name rule, @RequestParam @Nullable Name item, ListFilter filter, Paging paging) {
        return store.browse(view -> distributions.list(view, rule, item, filter, paging));
    }

    @Operation(summary = "Get a distribution")
    @GetMapping("/distributions/{id}")
    @Requires(Scope.READ)
    Distribution getDistribution(@PathVariable Id id) {
        return store.read(view -> distributions.get(view, id));
    }
}
