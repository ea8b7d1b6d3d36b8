package prorata.console.period;

import java.util.List;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.servlet.ModelAndView;
import prorata.books.mailing.SendRequest;
import prorata.books.mailing.StatementMail;
import prorata.console.page.Form;
import prorata.console.page.Links;
import prorata.platform.access.Caller;
import prorata.platform.access.Requires;
import prorata.platform.access.Scope;
import prorata.platform.store.Paging;
import prorata.platform.value.Name;

/** Queues a closed period's statements to be e-mailed. */
@Controller
class SendPages {
    private final StatementMail mail;
    private final PeriodPages periods;
    private final PayeeStatementPages statements;

    SendPages(StatementMail mail, PeriodPages periods, PayeeStatementPages statements) {
        this.mail = mail;
        this.periods = periods;
        this.statements = statements;
    }

    @PostMapping("/periods/{id}/send")
    @Requires(Scope.PAYOUT)
    ModelAndView sendAll(@PathVariable String id, Form form, Paging paging) {
        return form.submit(
                () -> form.done(
                        "/periods/" + Links.TO.part(id),
                        mail.send(form.call(), id, SendRequest.ALL).inWords()),
                () -> periods.periodPage(id, paging));
    }

    @PostMapping("/periods/{id}/statements/{payee}/send")
    @Requires(Scope.PAYOUT)
    ModelAndView sendOne(Caller caller, @PathVariable String id, @PathVariable Name payee, Form form) {
        return form.submit(
                () -> form.done(
                        Links.TO.statement(id, payee),
                        mail.send(form.call(), id, new SendRequest(List.of(payee)))
                                .inWords()),
                () -> statements.statementPage(caller, id, payee));
    }
}
