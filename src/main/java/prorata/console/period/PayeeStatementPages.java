package prorata.console.period;

import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.servlet.ModelAndView;
import prorata.books.period.ListedStatement;
import prorata.books.period.PeriodStatements;
import prorata.books.period.StatementFiles;
import prorata.books.period.StatementFormat;
import prorata.books.statement.Letterhead;
import prorata.books.statement.PeriodStatement.StatedPeriod;
import prorata.books.statement.PrintedStatement;
import prorata.books.statement.PrintedTable;
import prorata.console.page.Form;
import prorata.console.page.Screen;
import prorata.ledger.payee.Payees;
import prorata.ledger.payee.Profile;
import prorata.platform.access.Caller;
import prorata.platform.access.Requires;
import prorata.platform.access.Scope;
import prorata.platform.mail.Mailer;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.Store;
import prorata.platform.value.Name;

/** What one payee's own key opens: their statements, and charts of them. */
@Controller
class PayeeStatementPages {
    private static final int MOST_ROWS = 200;
    private static final Paging CHARTED = Paging.first(12).newestFirst();

    record StatementList(Profile payee, Page<ListedStatement> statements) {}

    /**
     * @param printed null for an open period in which they have nothing yet
     * @param listed null for an open period
     * @param email the payee's, as it is now
     */
    record StatementPage(
            String period,
            Name payee,
            @Nullable PrintedStatement printed,
            @Nullable String sender,
            @Nullable ListedStatement listed,
            boolean hasMail,
            @Nullable String email) {
        public boolean isLong(PrintedTable table) {
            return table.rows().size() > MOST_ROWS;
        }

        /** Of a long table, the first rows and the total. */
        public List<PrintedTable.Row> rowsOf(PrintedTable table) {
            List<PrintedTable.Row> rows = table.rows();
            return isLong(table)
                    ? Stream.concat(
                                    rows.stream().limit(MOST_ROWS - 1),
                                    Stream.of(rows.get(rows.size() - 1))
                                            .filter(last -> last.style() == PrintedTable.Style.TOTAL))
                            .toList()
                    : rows;
        }
    }

    /**
     * @param periods those that can be chosen, the latest first
     * @param hasOlder whether there are statements before those
     * @param charts null if nothing was earned
     */
    record ChartsPage(
            Profile payee,
            List<StatedPeriod> periods,
            boolean hasOlder,
            List<String> currencies,
            @Nullable EarningCharts charts) {}

    private final Store store;
    private final Payees payees;
    private final PeriodStatements statements;
    private final StatementFiles files;
    private final Mailer mailer;

    PayeeStatementPages(Store store, Payees payees, PeriodStatements statements, StatementFiles files, Mailer mailer) {
        this.store = store;
        this.payees = payees;
        this.statements = statements;
        this.files = files;
        this.mailer = mailer;
    }

    @GetMapping("/payees/{payee}/statements")
    @Requires(value = Scope.READ, orOwnPayee = true)
    ModelAndView statementsPage(@PathVariable Name payee, Paging paging) {
        return Screen.of(
                "periods/of-payee",
                store.read(view -> new StatementList(
                        payees.profile(view, payee), statements.ofPayee(view, payee, paging.newestFirst()))));
    }

    @GetMapping("/periods/{id}/statements/{payee}")
    @Requires(value = Scope.READ, orOwnPayee = true)
    ModelAndView statementPage(Caller caller, @PathVariable String id, @PathVariable Name payee) {
        boolean open = id.equals(StatedPeriod.OPEN);
        Optional<PeriodStatements.Found> found =
                open ? statements.find(id, payee) : Optional.of(statements.get(id, payee));
        return Screen.of(
                "periods/statement",
                new StatementPage(
                        id,
                        payee,
                        found.map(one -> PrintedStatement.of(one.statement())).orElse(null),
                        statements.letterhead(id).map(Letterhead::name).orElse(null),
                        open
                                ? null
                                : statements
                                        .list(id, payee, Paging.first(1))
                                        .data()
                                        .get(0)
                                        .shownTo(caller),
                        mailer.isSetUp(),
                        store.read(view -> payees.profile(view, payee)).email()));
    }

    @GetMapping("/periods/{id}/statements/{payee}/file")
    @Requires(value = Scope.READ, orOwnPayee = true)
    void statementFile(@PathVariable String id, @PathVariable Name payee, Form form, HttpServletResponse response)
            throws IOException {
        files.send(id, payee, form.wordOr("format", StatementFormat.PDF), response);
    }

    @GetMapping("/payees/{payee}/charts")
    @Requires(value = Scope.READ, orOwnPayee = true)
    ModelAndView chartsPage(@PathVariable Name payee, Form form) {
        Page<StatedPeriod> closed = store.read(view -> statements.ofPayee(view, payee, CHARTED))
                .map(listed -> listed.summary().period());
        String asked = form.text("period");
        List<String> ids = asked != null
                ? List.of(asked)
                : Stream.concat(
                                Stream.of(StatedPeriod.OPEN),
                                closed.data().stream().map(StatedPeriod::id))
                        .toList();
        EarningSums sums = new EarningSums();
        ids.forEach(id -> statements.find(id, payee).ifPresent(found -> sums.add(found.statement())));
        return Screen.of(
                "periods/charts",
                new ChartsPage(
                        store.read(view -> payees.profile(view, payee)),
                        closed.data(),
                        closed.nextCursor() != null,
                        sums.currencies(),
                        sums.charts(form.text("currency")).orElse(null)));
    }
}
