package prorata.console.books;

import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.servlet.ModelAndView;
import prorata.books.reports.LedgerTotals;
import prorata.books.reports.ReportFormat;
import prorata.books.reports.TrialBalances;
import prorata.console.page.Form;
import prorata.console.page.Screen;
import prorata.ledger.journal.Account;
import prorata.ledger.journal.Accounts;
import prorata.platform.access.Requires;
import prorata.platform.access.Scope;
import prorata.platform.store.ListFilter;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.Store;
import prorata.platform.value.Name;

@Controller
class AccountPages {
    record AccountList(List<LedgerTotals.AssetTotals> totals, Page<Accounts.AccountBalances> accounts) {}

    record AccountPage(
            Accounts.AccountBalances account, @Nullable Name payee, Page<Accounts.AccountPosting> postings) {}

    private final Store store;
    private final Accounts accounts;
    private final LedgerTotals totals;
    private final TrialBalances trialBalances;

    AccountPages(Store store, Accounts accounts, LedgerTotals totals, TrialBalances trialBalances) {
        this.store = store;
        this.accounts = accounts;
        this.totals = totals;
        this.trialBalances = trialBalances;
    }

    @GetMapping("/accounts")
    @Requires(Scope.READ)
    ModelAndView accountsPage(Form form, Paging paging) {
        return Screen.of(
                "books/accounts",
                new AccountList(
                        totals.byAsset(), store.browse(view -> accounts.list(view, form.text("prefix"), paging))));
    }

    @GetMapping("/accounts/{name}")
    @Requires(Scope.READ)
    ModelAndView accountPage(@PathVariable String name, Form form, Paging paging) {
        Account account = new Account(Name.normalise(name));
        return Screen.of(
                "books/account",
                store.read(view -> new AccountPage(
                        accounts.get(view, account, null),
                        account.ofPayee().map(Account.OfPayee::payee).orElse(null),
                        accounts.postings(view, account, form.text("asset"), ListFilter.NONE, paging.newestFirst()))));
    }

    @GetMapping("/exports/trial-balance")
    @Requires(Scope.READ)
    void trialBalanceFile(HttpServletResponse response) throws IOException {
        trialBalances.document(null, null, ReportFormat.CSV).send(response);
    }
}
