package prorata.console.payee;

import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.time.LocalDate;
import java.util.List;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.servlet.ModelAndView;
import prorata.books.reports.ReportFormat;
import prorata.books.reports.Statement;
import prorata.books.reports.Statements;
import prorata.console.page.Days;
import prorata.console.page.Form;
import prorata.console.page.Screen;
import prorata.platform.access.Requires;
import prorata.platform.access.Scope;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.Store;
import prorata.platform.store.View;
import prorata.platform.value.Name;
import prorata.platform.value.Times;

@Controller
@RequestMapping("/payees/{payee}/statement")
class StatementPages {
    record StatementPage(Statement statement, Days days, Page<Statement.Movement> movements) {}

    private final Store store;
    private final Statements statements;

    StatementPages(Store store, Statements statements) {
        this.store = store;
        this.statements = statements;
    }

    @GetMapping
    @Requires(value = Scope.READ, orOwnPayee = true)
    ModelAndView statementPage(@PathVariable Name payee, Form form, Paging paging) {
        Days days = days(form);
        Statement statement = statements.open(payee, days.reportFilter(), basis(form));
        // A running balance can only be worked out from the period's start, so the cursor is a count of lines.
        long skipped = paging.after().isEmpty() ? 0 : Math.max(0, paging.afterNumber(0));
        Page<Statement.Movement> movements = paging.page(
                statements
                        .movements(statement)
                        .skip(skipped)
                        .limit(paging.limit() + 1L)
                        .toList(),
                last -> List.of(Long.toString(skipped + paging.limit())));
        return Screen.of("payees/statement", new StatementPage(statement, days, movements));
    }

    @GetMapping("/file")
    @Requires(value = Scope.READ, orOwnPayee = true)
    void statementFile(@PathVariable Name payee, Form form, HttpServletResponse response) throws IOException {
        ReportFormat format = form.wordOr("format", ReportFormat.CSV);
        statements
                .document(payee, days(form).reportFilter(), basis(form), format)
                .send(response);
    }

    /** This month, until the form has been used; then a blank date means no limit. */
    private Days days(Form form) {
        LocalDate today = Times.day(store.read(View::now));
        return form.all("from").isEmpty() && form.all("through").isEmpty()
                ? new Days(today.withDayOfMonth(1), today)
                : form.days();
    }

    private static Statement.Basis basis(Form form) {
        return form.wordOr("basis", Statement.Basis.OCCURRED);
    }
}
