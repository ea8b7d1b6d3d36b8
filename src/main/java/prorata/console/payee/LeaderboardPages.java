package prorata.console.payee;

import java.math.BigDecimal;
import java.util.List;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.servlet.ModelAndView;
import prorata.console.page.AssetChoice;
import prorata.console.page.Days;
import prorata.console.page.Form;
import prorata.console.page.Screen;
import prorata.ledger.earning.Leaderboard;
import prorata.ledger.journal.Assets;
import prorata.ledger.journal.Entries;
import prorata.platform.access.Requires;
import prorata.platform.access.Scope;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.Store;

@Controller
class LeaderboardPages {
    /** @param best the most that anyone on this page earned, which the bars are drawn against */
    record LeaderboardPage(AssetChoice assets, Days days, Page<Leaderboard.Standing> standings, BigDecimal best) {}

    private final Store store;
    private final Assets assets;
    private final Entries entries;
    private final Leaderboard leaderboard;

    LeaderboardPages(Store store, Assets assets, Entries entries, Leaderboard leaderboard) {
        this.store = store;
        this.assets = assets;
        this.entries = entries;
        this.leaderboard = leaderboard;
    }

    @GetMapping("/leaderboard")
    @Requires(Scope.READ)
    ModelAndView leaderboardPage(Form form, Paging paging) {
        Days days = form.days();
        return Screen.of("payees/leaderboard", store.browse(view -> {
            AssetChoice choice = AssetChoice.of(view, assets, entries, form.text("asset"));
            String asset = choice.chosen();
            Page<Leaderboard.Standing> standings = asset == null
                    ? new Page<>(List.of(), null)
                    : leaderboard.page(view, asset, days.start(), days.end(), paging);
            return new LeaderboardPage(
                    choice,
                    days,
                    standings,
                    standings.data().stream()
                            .map(Leaderboard.Standing::earned)
                            .reduce(BigDecimal.ZERO, BigDecimal::max));
        }));
    }
}
