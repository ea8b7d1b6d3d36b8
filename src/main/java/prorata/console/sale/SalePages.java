package prorata.console.sale;

import static prorata.console.page.Formats.SHOW;

import java.math.BigDecimal;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.servlet.ModelAndView;
import prorata.console.page.Form;
import prorata.console.page.Screen;
import prorata.ledger.clawback.Clawback;
import prorata.ledger.clawback.ClawbackRequest;
import prorata.ledger.clawback.Clawbacks;
import prorata.ledger.distribution.Distribution;
import prorata.ledger.distribution.Distributions;
import prorata.ledger.governance.Rule;
import prorata.ledger.governance.Rules;
import prorata.ledger.journal.Annotations;
import prorata.platform.access.Requires;
import prorata.platform.access.Scope;
import prorata.platform.store.ListFilter;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.Store;
import prorata.platform.value.Id;

@Controller
@RequestMapping("/sales")
class SalePages {
    record SalePage(Distribution sale, Rule rule, Page<Clawback> clawbacks, BigDecimal left) {}

    private final Store store;
    private final Distributions distributions;
    private final Rules rules;
    private final Clawbacks clawbacks;

    SalePages(Store store, Distributions distributions, Rules rules, Clawbacks clawbacks) {
        this.store = store;
        this.distributions = distributions;
        this.rules = rules;
        this.clawbacks = clawbacks;
    }

    @GetMapping
    @Requires(Scope.READ)
    ModelAndView salesPage(Form form, Paging paging) {
        return Screen.of(
                "sales/list", store.browse(view -> distributions.list(view, form.listFilter(), paging.newestFirst())));
    }

    @GetMapping("/{id}")
    @Requires(Scope.READ)
    ModelAndView salePage(@PathVariable Id id, Paging paging) {
        return Screen.of("sales/sale", store.read(view -> {
            Distribution sale = distributions.get(view, id);
            return new SalePage(
                    sale,
                    rules.get(view, sale.ruleId()),
                    clawbacks.list(view, id, ListFilter.NONE, paging.newestFirst()),
                    sale.amount().subtract(sale.clawedBack()));
        }));
    }

    @PostMapping("/{id}/clawback")
    @Requires(Scope.WRITE)
    ModelAndView clawBack(Form form, @PathVariable Id id, Paging paging) {
        return form.submit(
                () -> {
                    Clawback clawback = clawbacks
                            .create(
                                    form.call(),
                                    ClawbackRequest.ofSale(
                                            id, form.amount("amount"), form.required("reason"), Annotations.NONE))
                            .in(store)
                            .value();
                    return form.done(
                            "/sales/" + id,
                            "Clawed back " + SHOW.amount(clawback.amount()) + " " + clawback.asset() + ".");
                },
                () -> salePage(id, paging));
    }
}
