package prorata.console.deal;

import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.servlet.ModelAndView;
import prorata.console.page.Form;
import prorata.console.page.Preview;
import prorata.console.page.Screen;
import prorata.ledger.deal.Charge;
import prorata.ledger.deal.ChargeRequest;
import prorata.ledger.deal.Charges;
import prorata.ledger.deal.Deal;
import prorata.ledger.deal.DealRequest;
import prorata.ledger.deal.Deals;
import prorata.money.Fraction;
import prorata.platform.access.Requires;
import prorata.platform.access.Scope;
import prorata.platform.idempotency.Call;
import prorata.platform.store.Store;
import prorata.platform.value.Name;

/** A deal cannot be changed, so it is shown before it is made. */
@Controller
@RequestMapping("/deals/new")
class NewDealPages {
    record Draft(DealRequest deal, @Nullable ChargeRequest advance) {}

    record Foreseen(Deal deal, List<Name> newPayees) {}

    record DealForm(Choices choices, @Nullable Preview<Foreseen> preview) {}

    private final Store store;
    private final Deals deals;
    private final Charges charges;
    private final Choices.Finder choices;

    NewDealPages(Store store, Deals deals, Charges charges, Choices.Finder choices) {
        this.store = store;
        this.deals = deals;
        this.charges = charges;
        this.choices = choices;
    }

    @GetMapping
    @Requires(Scope.ADJUST)
    ModelAndView dealForm() {
        return page(null);
    }

    @PostMapping
    @Requires(Scope.ADJUST)
    ModelAndView previewOrMake(Form form) {
        return form.submit(
                () -> {
                    Draft draft = draftOf(form);
                    if (Preview.isConfirmed(form, draft)) {
                        return form.done("/deals/" + make(form.call(), draft).id(), "The deal is made.");
                    }
                    return page(Preview.of(
                            draft,
                            new Foreseen(
                                    make(form.dryRun(), draft),
                                    choices.unknownAmong(
                                            draft.deal().payee(), draft.deal().to()))));
                },
                this::dealForm);
    }

    private Deal make(Call call, Draft draft) {
        ChargeRequest advance = draft.advance();
        return (advance == null
                        ? deals.create(call, draft.deal())
                        : charges.createWithDeal(call, draft.deal(), advance))
                .in(store)
                .value();
    }

    private static Draft draftOf(Form form) {
        CoverChoice cover = CoverChoice.of(form);
        BigDecimal advance = form.amount("advance");
        return new Draft(
                new DealRequest(
                        form.required("name"),
                        new Name(form.required("payee")),
                        new Name(form.required("to")),
                        form.required("asset").toUpperCase(Locale.ROOT),
                        cover.allIf(CoverChoice.Kind.ITEMS, Name::new),
                        cover.allIf(CoverChoice.Kind.GROUPS, group -> group),
                        cover.allIf(CoverChoice.Kind.RULES, Name::new),
                        form.read("rate", rate -> Fraction.parse(rate.matches("[0-9.]+") ? rate + "%" : rate))),
                advance == null || advance.signum() == 0
                        ? null
                        : new ChargeRequest(advance, Charge.Kind.ADVANCE, "Advance"));
    }

    private ModelAndView page(@Nullable Preview<Foreseen> preview) {
        return Screen.of("deals/new", new DealForm(choices.find(), preview));
    }
}
