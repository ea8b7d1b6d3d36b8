package prorata.console.period;

import static java.util.Objects.requireNonNullElse;

import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.servlet.ModelAndView;
import prorata.books.mailing.Outbox;
import prorata.books.period.ListedStatement;
import prorata.books.period.Period;
import prorata.books.period.PeriodStatements;
import prorata.books.period.Periods;
import prorata.books.period.StatementFiles;
import prorata.books.period.StatementFormat;
import prorata.books.statement.StatedBalance;
import prorata.books.summary.SummaryFormat;
import prorata.books.summary.SummaryJournals;
import prorata.console.page.Form;
import prorata.console.page.Screen;
import prorata.console.payout.ShownRun;
import prorata.ledger.payee.Payees;
import prorata.ledger.payout.PayoutPause;
import prorata.ledger.payoutrun.PayoutRuns;
import prorata.platform.access.Requires;
import prorata.platform.access.Scope;
import prorata.platform.mail.Mailer;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.Store;
import prorata.platform.value.Id;

/** One period's statements, and what follows its close. */
@Controller
@RequestMapping("/periods/{id}")
class PeriodPages {
    private static final Paging LATEST_RUNS = Paging.first(10).newestFirst();

    /** @param email where it would be sent now */
    record ShownStatement(ListedStatement listed, @Nullable String email) {}

    /** @param payable the assets in which its statements have something to pay */
    record PeriodPage(
            Period period,
            Page<ShownStatement> statements,
            boolean hasMail,
            Outbox.@Nullable Progress mail,
            List<String> payable,
            List<ShownRun> runs,
            PayoutPause.PauseStatus pause) {}

    private final Store store;
    private final Periods periods;
    private final PeriodStatements statements;
    private final StatementFiles files;
    private final Payees payees;
    private final PayoutRuns runs;
    private final PayoutPause pause;
    private final Mailer mailer;
    private final Outbox outbox;
    private final SummaryJournals journals;

    PeriodPages(
            Store store,
            Periods periods,
            PeriodStatements statements,
            StatementFiles files,
            Payees payees,
            PayoutRuns runs,
            PayoutPause pause,
            Mailer mailer,
            Outbox outbox,
            SummaryJournals journals) {
        this.store = store;
        this.periods = periods;
        this.statements = statements;
        this.files = files;
        this.payees = payees;
        this.runs = runs;
        this.pause = pause;
        this.mailer = mailer;
        this.outbox = outbox;
        this.journals = journals;
    }

    @GetMapping
    @Requires(Scope.READ)
    ModelAndView periodPage(@PathVariable String id, Paging paging) {
        Period period = store.read(view -> periods.get(view, id));
        if (period.state() == Period.State.CLOSING) {
            return Screen.of("periods/closing", period);
        }
        Page<ListedStatement> listed = statements.list(id, null, paging);
        boolean closed = period.state() == Period.State.CLOSED;
        return Screen.of(
                closed ? "periods/period" : "periods/preview",
                store.read(view -> new PeriodPage(
                        period,
                        listed.map(statement -> new ShownStatement(
                                statement,
                                payees.profile(view, statement.summary().payee())
                                        .email())),
                        mailer.isSetUp(),
                        closed ? outbox.progress(view, Id.parse(id)) : null,
                        payable(period),
                        closed
                                ? runs.ofPeriod(view, Id.parse(id), LATEST_RUNS)
                                        .map(ShownRun::of)
                                        .data()
                                : List.of(),
                        pause.status(view))));
    }

    @GetMapping("/archive")
    @Requires(Scope.READ)
    void archive(@PathVariable String id, Form form, HttpServletResponse response) throws IOException {
        files.sendArchive(id, StatementFormat.listed(requireNonNullElse(form.text("format"), "pdf")), response);
    }

    @GetMapping("/journal")
    @Requires(Scope.READ)
    void summaryJournal(@PathVariable String id, Form form, HttpServletResponse response) throws IOException {
        form.wordOr("format", SummaryFormat.CSV).send(journals.of(id, form.text("currency")), response);
    }

    private static List<String> payable(Period period) {
        Map<String, StatedBalance> totals = requireNonNullElse(period.totals(), Map.of());
        return totals.entrySet().stream()
                .filter(total -> total.getValue().payable().signum() > 0)
                .map(Map.Entry::getKey)
                .toList();
    }
}
