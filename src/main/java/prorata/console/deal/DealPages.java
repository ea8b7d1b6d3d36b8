package prorata.console.deal;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.servlet.ModelAndView;
import prorata.console.page.Form;
import prorata.console.page.Screen;
import prorata.ledger.deal.Charge;
import prorata.ledger.deal.ChargeRequest;
import prorata.ledger.deal.Charges;
import prorata.ledger.deal.Deal;
import prorata.ledger.deal.Deals;
import prorata.ledger.deal.EarningChange;
import prorata.ledger.deal.Recoupment;
import prorata.platform.access.Caller;
import prorata.platform.access.Requires;
import prorata.platform.access.Scope;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.Store;
import prorata.platform.value.Id;
import prorata.platform.value.Name;
import prorata.refusal.Refusal;

@Controller
class DealPages {
    private static final Paging LATEST = Paging.first(10).newestFirst();

    record DealPage(Deal deal, Page<Charge> charges, Page<Recoupment> recoupments) {}

    record ChargeList(Deal deal, Page<Charge> charges) {}

    record RecoupmentList(Deal deal, Page<Recoupment> recoupments) {}

    record RecoupmentPage(
            Deal deal, Recoupment recoupment, @Nullable Charge charge, List<EarningChange> earnings) {}

    private final Store store;
    private final Deals deals;
    private final Charges charges;

    DealPages(Store store, Deals deals, Charges charges) {
        this.store = store;
        this.deals = deals;
        this.charges = charges;
    }

    @GetMapping("/deals")
    @Requires(value = Scope.READ, orOwnPayee = true)
    ModelAndView dealsPage(Caller caller, Form form, Paging paging) {
        Name payee = caller.narrow(form.read("payee", Name::new));
        return Screen.of("deals/list", store.browse(view -> deals.list(view, payee, null, paging.newestFirst())));
    }

    @GetMapping("/deals/{id}")
    @Requires(value = Scope.READ, orOwnPayee = true)
    ModelAndView dealPage(Caller caller, @PathVariable Id id) {
        return Screen.of(
                "deals/deal",
                store.read(view -> new DealPage(
                        deals.getFor(view, caller, id),
                        charges.listFor(view, caller, id, LATEST),
                        deals.recoupmentsFor(view, caller, id, LATEST))));
    }

    @GetMapping("/deals/{id}/charges")
    @Requires(value = Scope.READ, orOwnPayee = true)
    ModelAndView chargesPage(Caller caller, @PathVariable Id id, Paging paging) {
        return Screen.of(
                "deals/charges",
                store.browse(view -> new ChargeList(
                        deals.getFor(view, caller, id), charges.listFor(view, caller, id, paging.newestFirst()))));
    }

    @GetMapping("/deals/{id}/recoupments")
    @Requires(value = Scope.READ, orOwnPayee = true)
    ModelAndView recoupmentsPage(Caller caller, @PathVariable Id id, Paging paging) {
        return Screen.of(
                "deals/recoupments",
                store.browse(view -> new RecoupmentList(
                        deals.getFor(view, caller, id), deals.recoupmentsFor(view, caller, id, paging.newestFirst()))));
    }

    @GetMapping("/recoupments/{id}")
    @Requires(value = Scope.READ, orOwnPayee = true)
    ModelAndView recoupmentPage(Caller caller, @PathVariable Id id) {
        return Screen.of("deals/recoupment", store.read(view -> {
            Recoupment recoupment = deals.recoupment(view, id)
                    .filter(found -> caller.sees(deals.get(view, found.deal()).payee()))
                    .orElseThrow(() -> Refusal.notFound("recoupment", id));
            return new RecoupmentPage(
                    deals.get(view, recoupment.deal()),
                    recoupment,
                    recoupment.charge() == null ? null : charges.get(view, recoupment.charge()),
                    deals.earningsBehind(view, recoupment));
        }));
    }

    @PostMapping("/deals/{id}/charges")
    @Requires(Scope.ADJUST)
    ModelAndView charge(Caller caller, Form form, @PathVariable Id id) {
        return form.submit(
                () -> {
                    ChargeRequest request = new ChargeRequest(
                            Form.parseAmount(form.required("amount")),
                            form.wordOr("kind", Charge.Kind.ADVANCE),
                            form.required("reason"));
                    Charge charge =
                            charges.create(form.call(), id, request).in(store).value();
                    return form.done(
                            "/deals/" + id,
                            (charge.amount().signum() > 0 ? "Charged " : "Forgave ")
                                    + form.money(charge.amount().abs(), charge.asset()) + ".");
                },
                () -> dealPage(caller, id));
    }
}
