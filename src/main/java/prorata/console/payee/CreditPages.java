package prorata.console.payee;

import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.servlet.ModelAndView;
import prorata.console.page.Form;
import prorata.console.page.Screen;
import prorata.ledger.credit.Credit;
import prorata.ledger.credit.Credits;
import prorata.ledger.credit.VoidRequest;
import prorata.ledger.payee.Payees;
import prorata.platform.access.Requires;
import prorata.platform.access.Scope;
import prorata.platform.store.ListFilter;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.Store;
import prorata.platform.value.Id;
import prorata.platform.value.Name;

@Controller
class CreditPages {
    record LotList(Name payee, Page<ShownLot> lots) {}

    private final Store store;
    private final Payees payees;
    private final Credits credits;

    CreditPages(Store store, Payees payees, Credits credits) {
        this.store = store;
        this.payees = payees;
        this.credits = credits;
    }

    @GetMapping("/payees/{payee}/credits")
    @Requires(Scope.READ)
    ModelAndView lotsPage(@PathVariable Name payee, Paging paging) {
        return Screen.of(
                "payees/credits",
                store.read(view -> new LotList(
                        payees.profile(view, payee).id(),
                        credits.list(view, payee, ListFilter.NONE, paging.newestFirst())
                                .map(lot -> ShownLot.of(view, lot)))));
    }

    @GetMapping("/credits/{id}")
    @Requires(Scope.READ)
    ModelAndView lotPage(@PathVariable Id id) {
        return Screen.of("payees/credit", store.read(view -> ShownLot.of(view, credits.get(view, id))));
    }

    @PostMapping("/credits/{id}/void")
    @Requires(Scope.ADJUST)
    ModelAndView voidLot(Form form, @PathVariable Id id) {
        return form.submit(
                () -> {
                    Credit lot = credits.voidLot(form.call(), id, new VoidRequest(form.required("reason")))
                            .in(store)
                            .value();
                    return form.done(
                            "/credits/" + id,
                            "Voided. " + form.money(lot.voided(), lot.asset()) + " went back to " + lot.source() + ".");
                },
                () -> lotPage(id));
    }
}
