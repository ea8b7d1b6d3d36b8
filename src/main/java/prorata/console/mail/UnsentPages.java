package prorata.console.mail;

import java.util.List;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.servlet.ModelAndView;
import prorata.books.mailing.Outbox;
import prorata.books.mailing.SendRequest;
import prorata.books.mailing.StatementMail;
import prorata.books.period.Periods;
import prorata.console.page.Form;
import prorata.console.page.Screen;
import prorata.platform.access.Caller;
import prorata.platform.access.Requires;
import prorata.platform.access.Scope;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.Store;
import prorata.platform.value.Name;

@Controller
@RequestMapping(UnsentPages.PATH)
class UnsentPages {
    static final String PATH = "/unsent";

    record Unsent(String periodName, Outbox.Undelivered mail) {}

    record UnsentPage(Page<Unsent> statements) {}

    private final Store store;
    private final Periods periods;
    private final Outbox outbox;
    private final StatementMail mail;

    UnsentPages(Store store, Periods periods, Outbox outbox, StatementMail mail) {
        this.store = store;
        this.periods = periods;
        this.outbox = outbox;
        this.mail = mail;
    }

    @GetMapping
    @Requires(Scope.READ)
    ModelAndView unsentPage(Paging paging) {
        return Screen.of(
                "admin/unsent",
                store.read(view -> new UnsentPage(outbox.undelivered(view, false, paging)
                        .map(each -> new Unsent(
                                periods.get(view, each.period().toString()).name(), each)))));
    }

    @PostMapping("/{period}/{payee}/send")
    @Requires(Scope.PAYOUT)
    ModelAndView sendAgain(Form form, @PathVariable String period, @PathVariable Name payee, Paging paging) {
        return form.submit(
                () -> form.done(
                        PATH,
                        mail.send(form.call(), period, new SendRequest(List.of(payee)))
                                .inWords()),
                () -> unsentPage(paging));
    }

    @PostMapping("/{period}/{payee}/cancel")
    @Requires(Scope.PAYOUT)
    ModelAndView cancel(
            Caller caller, Form form, @PathVariable String period, @PathVariable Name payee, Paging paging) {
        return form.submit(
                () -> {
                    mail.cancel(caller, period, payee);
                    return form.done(PATH, "It will not be sent, unless you send the period's statements again.");
                },
                () -> unsentPage(paging));
    }
}
