package prorata.console.books;

import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.servlet.ModelAndView;
import prorata.books.summary.SummaryAccountSettings;
import prorata.books.summary.SummaryAccounts;
import prorata.console.page.Form;
import prorata.console.page.Screen;
import prorata.platform.access.Caller;
import prorata.platform.access.Requires;
import prorata.platform.access.Scope;
import prorata.platform.store.Store;

@Controller
@RequestMapping(SummaryAccountPages.PATH)
class SummaryAccountPages {
    static final String PATH = "/summary-accounts";

    private final Store store;
    private final SummaryAccountSettings settings;

    SummaryAccountPages(Store store, SummaryAccountSettings settings) {
        this.store = store;
        this.settings = settings;
    }

    @GetMapping
    @Requires(Scope.READ)
    ModelAndView accountsPage() {
        return Screen.of("books/summary-accounts", store.read(settings::get));
    }

    @PostMapping
    @Requires(Scope.ADMIN)
    ModelAndView saveAccounts(Caller caller, Form form) {
        return form.submit(
                () -> {
                    settings.set(
                            caller,
                            new SummaryAccounts(
                                    form.required("clearing"),
                                    form.required("revenue"),
                                    form.required("payable"),
                                    form.required("advances"),
                                    form.required("adjustments"),
                                    form.required("payments"),
                                    form.required("tax_rate")));
                    return form.done(PATH, "Saved. Every period's summary journal now uses these.");
                },
                this::accountsPage);
    }
}
