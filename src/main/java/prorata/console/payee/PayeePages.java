package prorata.console.payee;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.servlet.ModelAndView;
import prorata.console.page.Form;
import prorata.console.page.Links;
import prorata.console.page.Screen;
import prorata.ledger.earning.Earning;
import prorata.ledger.earning.Earnings;
import prorata.ledger.payee.Payee;
import prorata.ledger.payee.PayeeChanges;
import prorata.ledger.payee.Payees;
import prorata.ledger.payee.Profile;
import prorata.ledger.payout.Payout;
import prorata.ledger.payout.PayoutRequest;
import prorata.ledger.payout.Payouts;
import prorata.platform.access.Caller;
import prorata.platform.access.Requires;
import prorata.platform.access.Scope;
import prorata.platform.store.ListFilter;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.Store;
import prorata.platform.value.Name;

@Controller
@RequestMapping("/payees")
class PayeePages {
    private static final Paging LATEST = Paging.first(8).newestFirst();

    /** @param payable the assets in which there is something to pay out */
    record PayeePage(Payee payee, List<Earning> earnings, List<Payout> payouts, List<String> payable) {}

    record EarningsPage(Profile payee, Page<Earning> earnings) {}

    private final Store store;
    private final Payees payees;
    private final Earnings earnings;
    private final Payouts payouts;

    PayeePages(Store store, Payees payees, Earnings earnings, Payouts payouts) {
        this.store = store;
        this.payees = payees;
        this.earnings = earnings;
        this.payouts = payouts;
    }

    @GetMapping
    @Requires(Scope.READ)
    ModelAndView payeesPage(Form form, Paging paging) {
        return Screen.of("payees/list", store.browse(view -> payees.list(view, form.text("search"), paging)));
    }

    @GetMapping("/{payee}")
    @Requires(value = Scope.READ, orOwnPayee = true)
    ModelAndView payeePage(@PathVariable Name payee) {
        return Screen.of("payees/payee", store.read(view -> {
            Payee found = payees.get(view, payee);
            return new PayeePage(
                    found,
                    earnings.history(view, payee, null, ListFilter.NONE, LATEST).data(),
                    payouts.list(view, new Payouts.Criteria(payee, null, null), ListFilter.NONE, LATEST)
                            .data(),
                    found.balances().entrySet().stream()
                            .filter(held -> held.getValue().available().signum() > 0)
                            .map(Map.Entry::getKey)
                            .toList());
        }));
    }

    @GetMapping("/{payee}/earnings")
    @Requires(value = Scope.READ, orOwnPayee = true)
    ModelAndView earningsPage(@PathVariable Name payee, Form form, Paging paging) {
        return Screen.of(
                "payees/earnings",
                store.browse(view -> new EarningsPage(
                        payees.profile(view, payee),
                        earnings.history(view, payee, form.text("asset"), form.listFilter(), paging.newestFirst()))));
    }

    /** Sends only the fields that were edited, so that a page left open cannot bring an old destination back. */
    @PostMapping("/{payee}/details")
    @Requires(Scope.PAYEES)
    ModelAndView saveDetails(Caller caller, Form form, @PathVariable Name payee) {
        return form.submit(
                () -> update(
                        caller,
                        form,
                        payee,
                        new PayeeChanges(edited(form, "name"), edited(form, "destination"), null, null),
                        "Saved."),
                () -> payeePage(payee));
    }

    @PostMapping("/{payee}/freeze")
    @Requires(Scope.PAYEES)
    ModelAndView freeze(Caller caller, Form form, @PathVariable Name payee) {
        return update(
                caller,
                form,
                payee,
                new PayeeChanges(null, null, true, null),
                "Frozen. They go on earning, but nothing is paid out.");
    }

    @PostMapping("/{payee}/unfreeze")
    @Requires(Scope.PAYEES)
    ModelAndView unfreeze(Caller caller, Form form, @PathVariable Name payee) {
        return update(caller, form, payee, new PayeeChanges(null, null, false, null), "Unfrozen.");
    }

    @PostMapping("/{payee}/payout")
    @Requires(Scope.PAYOUT)
    ModelAndView payOut(Form form, @PathVariable Name payee) {
        return form.submit(
                () -> {
                    PayoutRequest request = PayoutRequest.manual(
                            payee, form.required("asset"), form.amount("amount"), form.amount("fee"));
                    return form.done(
                            "/payouts/"
                                    + payouts.create(form.call(), request)
                                            .in(store)
                                            .value()
                                            .id(),
                            "The money is held. Send it, then record the result here.");
                },
                () -> payeePage(payee));
    }

    private ModelAndView update(Caller caller, Form form, Name payee, PayeeChanges changes, String notice) {
        payees.update(caller, payee, changes);
        return form.done(Links.TO.payee(payee), notice);
    }

    private static @Nullable String edited(Form form, String field) {
        return Objects.equals(form.text(field), form.text("old_" + field))
                ? null
                : requireNonNullElse(form.text(field), "");
    }
}
