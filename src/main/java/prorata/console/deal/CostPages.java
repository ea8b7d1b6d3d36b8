package prorata.console.deal;

import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.servlet.ModelAndView;
import prorata.console.page.Form;
import prorata.console.page.Preview;
import prorata.console.page.Screen;
import prorata.ledger.deal.Charge;
import prorata.ledger.deal.Cost;
import prorata.ledger.deal.CostRequest;
import prorata.ledger.deal.Costs;
import prorata.platform.access.Requires;
import prorata.platform.access.Scope;
import prorata.platform.store.Paging;
import prorata.platform.store.Store;
import prorata.platform.value.Id;
import prorata.platform.value.Name;

@Controller
@RequestMapping("/costs")
class CostPages {
    /** @param newPayees those whom a preview would create */
    record ShownCost(Cost cost, List<Name> newPayees) {
        public BigDecimal ownPart() {
            return cost.charges().stream().map(Charge::amount).reduce(cost.amount(), BigDecimal::subtract);
        }
    }

    record CostForm(Choices choices, @Nullable Preview<ShownCost> preview) {}

    private final Store store;
    private final Costs costs;
    private final Choices.Finder choices;

    CostPages(Store store, Costs costs, Choices.Finder choices) {
        this.store = store;
        this.costs = costs;
        this.choices = choices;
    }

    @GetMapping
    @Requires(Scope.READ)
    ModelAndView costsPage(Paging paging) {
        return Screen.of("deals/costs", store.browse(view -> costs.list(view, paging.newestFirst())));
    }

    @GetMapping("/{id}")
    @Requires(Scope.READ)
    ModelAndView costPage(@PathVariable Id id) {
        return Screen.of("deals/cost", new ShownCost(store.read(view -> costs.get(view, id)), List.of()));
    }

    @GetMapping("/new")
    @Requires(Scope.ADJUST)
    ModelAndView costForm() {
        return page(null);
    }

    @PostMapping("/new")
    @Requires(Scope.ADJUST)
    ModelAndView previewOrShare(Form form) {
        return form.submit(
                () -> {
                    CostRequest request = requestOf(form);
                    if (Preview.isConfirmed(form, request)) {
                        return form.done(
                                "/costs/"
                                        + costs.create(form.call(), request)
                                                .in(store)
                                                .value()
                                                .id(),
                                "The cost is shared.");
                    }
                    Cost cost = costs.create(form.dryRun(), request).in(store).value();
                    return page(Preview.of(request, new ShownCost(cost, choices.unknownAmong(request.to()))));
                },
                this::costForm);
    }

    private static CostRequest requestOf(Form form) {
        CoverChoice cover = CoverChoice.of(form);
        return new CostRequest(
                cover.firstIf(CoverChoice.Kind.ITEMS, Name::new),
                cover.firstIf(CoverChoice.Kind.GROUPS, group -> group),
                cover.firstIf(CoverChoice.Kind.RULES, Name::new),
                form.required("asset").toUpperCase(Locale.ROOT),
                Form.parseAmount(form.required("amount")),
                new Name(form.required("to")),
                form.required("reason"));
    }

    private ModelAndView page(@Nullable Preview<ShownCost> preview) {
        return Screen.of("deals/new-cost", new CostForm(choices.find(), preview));
    }
}
