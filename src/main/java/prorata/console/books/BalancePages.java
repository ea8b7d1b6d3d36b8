package prorata.console.books;

import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.List;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.servlet.ModelAndView;
import prorata.books.reports.JournalExports;
import prorata.books.reports.LedgerTotals;
import prorata.books.reports.ReportFilter;
import prorata.books.reports.ReportFormat;
import prorata.books.reports.TrialBalances;
import prorata.console.page.Days;
import prorata.console.page.Form;
import prorata.console.page.Screen;
import prorata.ledger.journal.Accounts;
import prorata.platform.access.Requires;
import prorata.platform.access.Scope;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.Store;

@Controller
class BalancePages {
    record AccountList(List<LedgerTotals.AssetTotals> totals, Page<Accounts.AccountBalances> accounts) {}

    private final Store store;
    private final Accounts accounts;
    private final LedgerTotals totals;
    private final TrialBalances trialBalances;
    private final JournalExports journal;

    BalancePages(
            Store store, Accounts accounts, LedgerTotals totals, TrialBalances trialBalances, JournalExports journal) {
        this.store = store;
        this.accounts = accounts;
        this.totals = totals;
        this.trialBalances = trialBalances;
        this.journal = journal;
    }

    @GetMapping("/accounts")
    @Requires(Scope.READ)
    ModelAndView accountsPage(Form form, Paging paging) {
        return Screen.of(
                "books/accounts",
                new AccountList(
                        totals.byAsset(), store.browse(view -> accounts.list(view, form.text("prefix"), paging))));
    }

    @GetMapping("/exports/trial-balance")
    @Requires(Scope.READ)
    void trialBalanceFile(HttpServletResponse response) throws IOException {
        trialBalances.document(null, null, ReportFormat.CSV).send(response);
    }

    @GetMapping("/exports/journal")
    @Requires(Scope.READ)
    void journalFile(Form form, @RequestParam(defaultValue = "csv") ReportFormat format, HttpServletResponse response)
            throws IOException {
        Days days = form.days();
        journal.document(new ReportFilter(null, days.start(), days.end()), format)
                .send(response);
    }
}
