package prorata.console.payee;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.servlet.ModelAndView;
import prorata.books.period.ListedStatement;
import prorata.books.period.PeriodStatements;
import prorata.console.page.Form;
import prorata.console.page.Links;
import prorata.console.page.Screen;
import prorata.ledger.credit.Credits;
import prorata.ledger.deal.Deal;
import prorata.ledger.deal.Deals;
import prorata.ledger.earning.Earning;
import prorata.ledger.earning.Earnings;
import prorata.ledger.merge.Merge;
import prorata.ledger.merge.Merges;
import prorata.ledger.payee.Payee;
import prorata.ledger.payee.PayeeChanges;
import prorata.ledger.payee.Payees;
import prorata.ledger.payee.Profile;
import prorata.ledger.payout.Payout;
import prorata.ledger.payout.PayoutPause;
import prorata.ledger.payout.PayoutRequest;
import prorata.ledger.payout.Payouts;
import prorata.platform.access.Caller;
import prorata.platform.access.Requires;
import prorata.platform.access.Scope;
import prorata.platform.idempotency.Once;
import prorata.platform.store.ListFilter;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.Store;
import prorata.platform.value.Name;

@Controller
@RequestMapping("/payees")
class PayeePages {
    private static final Paging LATEST = Paging.first(8).newestFirst();

    /**
     * @param payable the assets in which there is something to pay out
     * @param formerNames those that were merged into this one
     * @param credits for operators only
     */
    record PayeePage(
            Payee payee,
            List<ListedStatement> statements,
            List<Earning> earnings,
            List<Payout> payouts,
            List<Deal> deals,
            List<String> payable,
            List<Name> formerNames,
            List<ShownLot> credits,
            PayoutPause.PauseStatus pause) {}

    record EarningsPage(Profile payee, Page<Earning> earnings) {}

    private final Store store;
    private final Payees payees;
    private final Earnings earnings;
    private final Payouts payouts;
    private final PayoutPause pause;
    private final Merges merges;
    private final Credits credits;
    private final Deals deals;
    private final PeriodStatements statements;

    PayeePages(
            Store store,
            Payees payees,
            Earnings earnings,
            Payouts payouts,
            PayoutPause pause,
            Merges merges,
            Credits credits,
            Deals deals,
            PeriodStatements statements) {
        this.store = store;
        this.payees = payees;
        this.earnings = earnings;
        this.payouts = payouts;
        this.pause = pause;
        this.merges = merges;
        this.credits = credits;
        this.deals = deals;
        this.statements = statements;
    }

    @GetMapping
    @Requires(Scope.READ)
    ModelAndView payeesPage(Form form, Paging paging) {
        return Screen.of("payees/list", store.browse(view -> payees.list(view, form.text("search"), paging)));
    }

    @GetMapping("/{payee}")
    @Requires(value = Scope.READ, orOwnPayee = true)
    ModelAndView payeePage(Caller caller, @PathVariable Name payee) {
        return Screen.of("payees/payee", store.read(view -> {
            Payee found = payees.get(view, payee).shownTo(caller);
            return new PayeePage(
                    found,
                    statements
                            .ofPayee(view, payee, Paging.first(2).newestFirst())
                            .data(),
                    earnings.history(view, payee, null, ListFilter.NONE, LATEST).data(),
                    payouts.listFor(view, caller, new Payouts.Criteria(payee, null, null), ListFilter.NONE, LATEST)
                            .data(),
                    deals.list(view, payee, null, LATEST).data(),
                    found.balances().entrySet().stream()
                            .filter(held -> held.getValue().available().signum() > 0)
                            .map(Map.Entry::getKey)
                            .toList(),
                    merges.list(view, payee, Paging.first(Paging.DEFAULT_LIMIT)).data().stream()
                            .map(Merge::payee)
                            .filter(name -> !name.equals(payee))
                            .toList(),
                    caller.has(Scope.READ)
                            ? credits.list(view, payee, ListFilter.NONE, LATEST)
                                    .map(lot -> ShownLot.of(view, lot))
                                    .data()
                            : List.of(),
                    pause.status(view));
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
                        PayeeChanges.ofDetails(
                                edited(form, "name"),
                                edited(form, "email"),
                                edited(form, "house") == null ? null : form.text("house") != null,
                                edited(form, "destination")),
                        "Saved."),
                () -> payeePage(caller, payee));
    }

    @PostMapping("/{payee}/freeze")
    @Requires(Scope.PAYEES)
    ModelAndView freeze(Caller caller, Form form, @PathVariable Name payee) {
        return update(
                caller,
                form,
                payee,
                PayeeChanges.ofFrozen(true),
                "Frozen. They go on earning, but nothing is paid out.");
    }

    @PostMapping("/{payee}/unfreeze")
    @Requires(Scope.PAYEES)
    ModelAndView unfreeze(Caller caller, Form form, @PathVariable Name payee) {
        return update(caller, form, payee, PayeeChanges.ofFrozen(false), "Unfrozen.");
    }

    @PostMapping("/{payee}/payout")
    @Requires(Scope.PAYOUT)
    ModelAndView payOut(Caller caller, Form form, @PathVariable Name payee) {
        return form.submit(
                () -> {
                    PayoutRequest request = PayoutRequest.manual(
                            payee, form.required("asset"), form.amount("amount"), form.amount("fee"));
                    Payout held = payouts.create(form.call(), request).in(store).value();
                    return form.done(
                            "/payouts/" + held.id(),
                            held.needsApproval() == null
                                    ? "The money is held. Send it, then record the result here."
                                    : "The money is held.");
                },
                () -> payeePage(caller, payee));
    }

    /** The service asks for the scope adjust too. */
    @PostMapping("/{payee}/sent-payout")
    @Requires(Scope.PAYOUT)
    ModelAndView recordSent(Caller caller, Form form, @PathVariable Name payee) {
        return form.submit(
                () -> {
                    PayoutRequest request = PayoutRequest.alreadySent(
                            payee,
                            form.required("asset"),
                            Form.parseAmount(form.required("amount")),
                            form.amount("fee"),
                            form.required("reference"));
                    Once<Payout> recording = payouts.create(form.call(), request);
                    return recordedBefore(request)
                            .map(same -> form.done(
                                    "/payouts/" + same.id(),
                                    "This payout has that reference and amount already, so nothing was added."))
                            .orElseGet(() -> form.done(
                                    "/payouts/" + recording.in(store).value().id(), "Recorded as paid."));
                },
                () -> payeePage(caller, payee));
    }

    /** Someone who works through a bank statement may lose their place, and a second record would make debt. */
    private Optional<Payout> recordedBefore(PayoutRequest request) {
        Payouts.Criteria paid = new Payouts.Criteria(request.payee(), Payout.State.COMPLETED, null);
        return store.walk((view, paging) -> payouts.list(view, paid, ListFilter.NONE, paging))
                .filter(payout -> Objects.equals(payout.providerReference(), request.reference())
                        && payout.asset().equals(request.asset())
                        && payout.amount().compareTo(requireNonNull(request.amount())) == 0)
                .findFirst();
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
