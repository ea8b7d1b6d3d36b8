package prorata.console.catalogue;

import static java.util.Objects.requireNonNullElse;

import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.servlet.ModelAndView;
import prorata.console.page.Form;
import prorata.console.page.Screen;
import prorata.console.rule.TierStandings;
import prorata.ledger.catalogue.Catalogue;
import prorata.ledger.catalogue.CatalogueChange;
import prorata.ledger.catalogue.CatalogueChange.ChangeState;
import prorata.ledger.catalogue.ChangeReader;
import prorata.ledger.catalogue.Item;
import prorata.ledger.catalogue.ItemEarnings;
import prorata.ledger.catalogue.ItemVersion;
import prorata.ledger.distribution.Distribution;
import prorata.ledger.distribution.Distributions;
import prorata.ledger.governance.Roles;
import prorata.ledger.governance.Share;
import prorata.ledger.governance.Terms;
import prorata.platform.access.Requires;
import prorata.platform.access.Scope;
import prorata.platform.store.ListFilter;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.Store;
import prorata.platform.store.View;
import prorata.platform.value.Name;
import prorata.refusal.Refusal;

@Controller
@RequestMapping("/catalogue")
class CataloguePages {
    /** @param restateFrom how far back its change reaches */
    record ShownVersion(ItemVersion version, @Nullable Instant restateFrom) {}

    private static final Paging LATEST = Paging.first(10).newestFirst();

    /** @param open the latest changes that await approval or their start */
    record ItemList(Page<Item> items, boolean catalogueEmpty, List<CatalogueChange> open) {}

    /**
     * @param terms what a sale would pay now, or else the {@code problem} why it would be refused
     * @param versions newest first
     */
    record ItemPage(
            Item item,
            @Nullable Terms terms,
            @Nullable String problem,
            List<TierStandings.Standing> standings,
            List<Item> contained,
            List<ItemEarnings.ItemEarning> earnings,
            List<ShownVersion> versions,
            Page<Distribution> sales,
            Instant now) {
        /** Who is paid for a share, as far as the item says. */
        public @Nullable Name payeeOf(Share share) {
            return share.role() == null
                    ? share.payee()
                    : Roles.orNone(item.roles()).payees().get(share.role());
        }
    }

    private final Store store;
    private final Catalogue catalogue;
    private final ChangeReader changes;
    private final ItemEarnings earnings;
    private final Distributions distributions;
    private final TierStandings standings;

    CataloguePages(
            Store store,
            Catalogue catalogue,
            ChangeReader changes,
            ItemEarnings earnings,
            Distributions distributions,
            TierStandings standings) {
        this.store = store;
        this.catalogue = catalogue;
        this.changes = changes;
        this.earnings = earnings;
        this.distributions = distributions;
        this.standings = standings;
    }

    @GetMapping
    @Requires(Scope.READ)
    ModelAndView cataloguePage(Form form, Paging paging) {
        return Screen.of(
                "catalogue/items",
                store.read(view -> new ItemList(
                        catalogue.list(view, form.text("search"), form.text("group"), paging),
                        catalogue.isEmpty(view),
                        Stream.of(ChangeState.PROPOSED, ChangeState.APPLYING)
                                .flatMap(state -> changes.list(view, state, LATEST).data().stream())
                                .filter(change -> change.state() != ChangeState.APPLIED)
                                .toList())));
    }

    @GetMapping("/items/{id}")
    @Requires(Scope.READ)
    ModelAndView itemPage(@PathVariable Name id, Paging paging) {
        return Screen.of("catalogue/item", store.<ItemPage>read(view -> page(view, catalogue.get(view, id), paging)));
    }

    private ItemPage page(View view, Item item, Paging paging) {
        Terms terms = null;
        String problem = null;
        try {
            terms = catalogue.termsAt(view, item.id(), view.now());
        } catch (Refusal refusal) {
            problem = refusal.detail();
        }
        return new ItemPage(
                item,
                terms,
                problem,
                terms == null
                        ? List.of()
                        : standings.of(
                                view,
                                catalogue
                                        .preview(view, item.id(), view.now(), Roles.NONE)
                                        .version()),
                requireNonNullElse(item.contains(), List.<Name>of()).stream()
                        .map(inside -> catalogue.get(view, inside))
                        .toList(),
                earnings.of(view, item.id()),
                catalogue.versions(view, item.id()).stream()
                        .sorted(Comparator.comparingInt(ItemVersion::number).reversed())
                        .map(version -> new ShownVersion(
                                version, changes.get(view, version.change()).restateFrom()))
                        .toList(),
                distributions.list(view, null, item.id(), ListFilter.NONE, paging.newestFirst()),
                view.now());
    }
}
