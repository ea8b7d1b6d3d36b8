package prorata.console.sale;

import java.math.BigDecimal;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.servlet.ModelAndView;
import prorata.console.page.Form;
import prorata.console.page.Screen;
import prorata.ledger.clawback.Clawback;
import prorata.ledger.clawback.ClawbackRecords;
import prorata.ledger.journal.Account;
import prorata.ledger.journal.Accounts;
import prorata.ledger.journal.Entries;
import prorata.ledger.journal.Entry;
import prorata.ledger.journal.EntryKind;
import prorata.platform.access.Requires;
import prorata.platform.access.Scope;
import prorata.platform.store.ListFilter;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.Store;
import prorata.platform.value.Id;
import prorata.platform.value.Name;
import prorata.platform.value.Words;

@Controller
class JournalPages {
    record EntryList(Page<EntryRow> entries, List<String> kinds) {}

    /** @param moved the sum of the postings on one side */
    record EntryRow(Entry entry, BigDecimal moved) {}

    record EntryPage(Entry entry, @Nullable Clawback clawback) {}

    record AccountPage(
            Accounts.AccountBalances account, @Nullable Name payee, Page<Accounts.AccountPosting> postings) {}

    private final Store store;
    private final Entries entries;
    private final Accounts accounts;
    private final ClawbackRecords clawbacks;

    JournalPages(Store store, Entries entries, Accounts accounts, ClawbackRecords clawbacks) {
        this.store = store;
        this.entries = entries;
        this.accounts = accounts;
        this.clawbacks = clawbacks;
    }

    @GetMapping("/journal")
    @Requires(Scope.READ)
    ModelAndView journalPage(Form form, Paging paging) {
        ListFilter filter = form.days().filter(form.text("reference"));
        Page<Entry> found = store.browse(
                view -> entries.list(view, form.word("kind", EntryKind.class), filter, paging.newestFirst()));
        return Screen.of("journal/list", new EntryList(found.map(JournalPages::row), Words.all(EntryKind.class)));
    }

    @GetMapping("/journal/{id}")
    @Requires(Scope.READ)
    ModelAndView entryPage(@PathVariable Id id) {
        return Screen.of("journal/entry", store.read(view -> {
            Entry entry = entries.get(view, id);
            return new EntryPage(entry, entry.kind() == EntryKind.CLAWBACK ? clawbacks.get(view, id) : null);
        }));
    }

    @GetMapping("/accounts/{name}")
    @Requires(Scope.READ)
    ModelAndView accountPage(@PathVariable String name, Form form, Paging paging) {
        Account account = new Account(Name.normalise(name));
        return Screen.of(
                "journal/account",
                store.read(view -> new AccountPage(
                        accounts.get(view, account, null),
                        account.ofPayee().map(Account.OfPayee::payee).orElse(null),
                        accounts.postings(view, account, form.text("asset"), ListFilter.NONE, paging.newestFirst()))));
    }

    private static EntryRow row(Entry entry) {
        return new EntryRow(
                entry,
                entry.postings().stream()
                        .map(Entry.Posting::amount)
                        .filter(amount -> amount.signum() > 0)
                        .reduce(BigDecimal.ZERO, BigDecimal::add));
    }
}
