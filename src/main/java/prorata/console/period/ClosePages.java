package prorata.console.period;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.servlet.ModelAndView;
import prorata.books.period.Period;
import prorata.books.period.PeriodRequest;
import prorata.books.period.Periods;
import prorata.books.statement.PeriodStatement.StatedPeriod;
import prorata.console.overview.Attention;
import prorata.console.overview.Concern;
import prorata.console.page.Form;
import prorata.console.page.Screen;
import prorata.ledger.payee.Payees;
import prorata.ledger.payee.Profile;
import prorata.platform.access.Requires;
import prorata.platform.access.Scope;
import prorata.platform.mail.Mailer;
import prorata.platform.organisation.Organisations;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.Store;
import prorata.refusal.Refusal;

/** What to look at before a close, the close itself, and the periods that have had one. */
@Controller
@RequestMapping("/periods")
class ClosePages {
    private static final Paging A_FEW = Paging.first(10);

    /**
     * @param closing the one that must close before another can
     * @param attention what the overview lists too
     * @param withoutEmail the first few who are to get statements and have no address
     */
    record ClosePage(
            Period open,
            @Nullable Period closing,
            List<Concern> attention,
            boolean hasOrganisation,
            boolean hasMail,
            Page<Profile> withoutEmail,
            Page<Period> periods) {
        public boolean isReady() {
            return attention.isEmpty()
                    && !open.waiting()
                    && hasOrganisation
                    && withoutEmail.data().isEmpty();
        }
    }

    private final Store store;
    private final Periods periods;
    private final Attention attention;
    private final Organisations organisations;
    private final Payees payees;
    private final Mailer mailer;

    ClosePages(
            Store store,
            Periods periods,
            Attention attention,
            Organisations organisations,
            Payees payees,
            Mailer mailer) {
        this.store = store;
        this.periods = periods;
        this.attention = attention;
        this.organisations = organisations;
        this.payees = payees;
        this.mailer = mailer;
    }

    @GetMapping
    @Requires(Scope.READ)
    ModelAndView closePage(Paging paging) {
        return Screen.of(
                "periods/close",
                store.read(view -> new ClosePage(
                        periods.get(view, StatedPeriod.OPEN),
                        periods.closing(view).orElse(null),
                        attention.concerns(view),
                        organisations.find(view).isPresent(),
                        mailer.isSetUp(),
                        mailer.isSetUp() ? payees.withoutEmail(view, A_FEW) : new Page<>(List.of(), null),
                        periods.list(view, paging.newestFirst()))));
    }

    @PostMapping
    @Requires(Scope.PAYOUT)
    ModelAndView close(Form form, Paging paging) {
        return form.submit(
                () -> {
                    PeriodRequest request = new PeriodRequest(form.required("name"));
                    if (form.text("sure") == null) {
                        throw Refusal.malformed("A period cannot be reopened. Tick the box once everything is in.");
                    }
                    Period period = periods.close(form.call(), request).value();
                    return form.done(
                            "/periods/" + period.id(),
                            period.state() == Period.State.CLOSED
                                    ? "Closed. Nothing has been sent or paid yet."
                                    : "The close has started.");
                },
                () -> closePage(paging));
    }
}
