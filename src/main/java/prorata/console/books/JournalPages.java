package prorata.console.books;

import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.servlet.ModelAndView;
import prorata.books.reports.JournalExports;
import prorata.books.reports.JournalFilter;
import prorata.books.reports.ReportFormat;
import prorata.console.page.Days;
import prorata.console.page.Form;
import prorata.console.page.Links;
import prorata.console.page.Screen;
import prorata.ledger.clawback.Clawback;
import prorata.ledger.clawback.Clawbacks;
import prorata.ledger.journal.Entries;
import prorata.ledger.journal.Entry;
import prorata.ledger.journal.EntryKind;
import prorata.platform.access.Requires;
import prorata.platform.access.Scope;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.Store;
import prorata.platform.value.Id;
import prorata.platform.value.Words;

@Controller
class JournalPages {
    record EntryList(Page<EntryRow> entries, Days days, List<String> kinds) {}

    /** @param moved the sum of the postings on one side */
    record EntryRow(Entry entry, BigDecimal moved) {}

    record EntryPage(Entry entry, @Nullable Clawback clawback) {}

    private final Store store;
    private final Entries entries;
    private final JournalExports exports;
    private final Clawbacks clawbacks;

    JournalPages(Store store, Entries entries, JournalExports exports, Clawbacks clawbacks) {
        this.store = store;
        this.entries = entries;
        this.exports = exports;
        this.clawbacks = clawbacks;
    }

    @GetMapping("/journal")
    @Requires(Scope.READ)
    ModelAndView journalPage(Form form, Paging paging) {
        Page<Entry> found = store.browse(view ->
                entries.list(view, form.word("kind", EntryKind.class), form.listFilter(), paging.newestFirst()));
        return Screen.of(
                "books/journal", new EntryList(found.map(JournalPages::row), form.days(), Words.all(EntryKind.class)));
    }

    @GetMapping("/journal/{id}")
    @Requires(Scope.READ)
    ModelAndView entryPage(@PathVariable Id id) {
        return Screen.of("books/entry", store.read(view -> {
            Entry entry = entries.get(view, id);
            return new EntryPage(entry, entry.kind() == EntryKind.CLAWBACK ? clawbacks.get(view, id) : null);
        }));
    }

    /** For a link that knows only the entry: a reserve, for one, is kept by a sale or by a correction. */
    @GetMapping("/journal/{id}/cause")
    @Requires(Scope.READ)
    ModelAndView cause(@PathVariable Id id) {
        Entry entry = store.read(view -> entries.get(view, id));
        return Screen.redirect(Links.TO.cause(entry.kind(), id, entry.subject()));
    }

    @GetMapping("/exports/journal")
    @Requires(Scope.READ)
    void journalFile(Form form, HttpServletResponse response) throws IOException {
        JournalFilter filter = new JournalFilter(
                form.days().reportFilter(), form.word("kind", EntryKind.class), form.text("reference"));
        exports.document(filter, form.wordOr("format", ReportFormat.CSV)).send(response);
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
