package prorata.ledger.earning;

import io.swagger.v3.oas.annotations.Operation;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import prorata.platform.access.Requires;
import prorata.platform.access.Scope;
import prorata.platform.store.ListFilter;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.Store;
import prorata.platform.value.Name;
import prorata.platform.web.Api;
import prorata.refusal.Refusal;

@RestController
@RequestMapping(Api.V1)
class EarningController {
    private final Store store;
    private final Earnings earnings;
    private final Leaderboard leaderboard;
    private final Revenue revenue;

    EarningController(Store store, Earnings earnings, Leaderboard leaderboard, Revenue revenue) {
        this.store = store;
        this.earnings = earnings;
        this.leaderboard = leaderboard;
        this.revenue = revenue;
    }

    @Operation(summary = "List a payee's earnings and clawbacks")
    @GetMapping("/payees/{payee}/earnings")
    @Requires(value = Scope.READ, orOwnPayee = true)
    Page<Earning> listEarnings(
            @PathVariable Name payee, @RequestParam @Nullable String asset, ListFilter filter, Paging paging) {
        return store.browse(view -> earnings.history(view, payee, asset, filter, paging));
    }

    @Operation(summary = "Rank payees by net earnings over a range of days")
    @GetMapping("/leaderboard")
    @Requires(Scope.READ)
    Page<Leaderboard.Standing> getLeaderboard(
            @RequestParam String asset,
            @RequestParam @Nullable Instant from,
            @RequestParam @Nullable Instant to,
            Paging paging) {
        if (paging.descending()) {
            throw Refusal.malformed("order must be left out: the leaderboard always starts at rank 1.");
        }
        return store.browse(view -> leaderboard.page(view, asset, from, to, paging));
    }

    @Operation(summary = "List what payees earned and gave back, by day")
    @GetMapping("/revenue")
    @Requires(Scope.READ)
    Page<Revenue.RevenueDay> listRevenue(
            @RequestParam String asset,
            @RequestParam @Nullable Instant from,
            @RequestParam @Nullable Instant to,
            Paging paging) {
        return store.browse(view -> revenue.days(view, asset, from, to, paging));
    }
}
