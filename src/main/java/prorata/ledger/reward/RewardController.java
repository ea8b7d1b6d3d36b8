package prorata.ledger.reward;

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
import prorata.platform.web.BodyLimit;
import prorata.platform.web.MovesMoney;

@RestController
@RequestMapping(Api.V1 + "/rewards")
class RewardController {
    private final Store store;
    private final Rewards rewards;

    RewardController(Store store, Rewards rewards) {
        this.store = store;
        this.rewards = rewards;
    }

    @Operation(summary = "Divide a pool among payees by their scores")
    @PostMapping
    @Requires(Scope.ADJUST)
    @ResponseStatus(HttpStatus.CREATED)
    @BodyLimit(RewardRequest.MAX_BYTES)
    Reply<Reward> createReward(@MovesMoney Call call, @RequestBody RewardRequest request) {
        return rewards.create(call, request);
    }

    @Operation(summary = "List rewards")
    @GetMapping
    @Requires(Scope.READ)
    Page<Reward> listRewards(@RequestParam @Nullable Name program, ListFilter filter, Paging paging) {
        return store.browse(view -> rewards.list(view, program, filter, paging));
    }

    @Operation(summary = "Get a reward")
    @GetMapping("/{id}")
    @Requires(Scope.READ)
    Reward getReward(@PathVariable Id id) {
        return store.read(view -> rewards.get(view, id));
    }
}
