package prorata.console.sale;

import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.servlet.ModelAndView;
import prorata.console.page.Links;
import prorata.console.page.Screen;
import prorata.intake.importing.ImportedEntries;
import prorata.ledger.distribution.SummedLine;
import prorata.ledger.journal.Entries;
import prorata.platform.access.Requires;
import prorata.platform.access.Scope;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.Store;
import prorata.platform.value.Id;

/** The rows of a file that one sale or refund is the sum of. */
@Controller
class SummedRowPages {
    /** @param summary the address of that sale or refund */
    record SummedRows(String summary, Page<SummedLine> rows) {}

    private final Store store;
    private final Entries entries;
    private final ImportedEntries imported;

    SummedRowPages(Store store, Entries entries, ImportedEntries imported) {
        this.store = store;
        this.entries = entries;
        this.imported = imported;
    }

    @GetMapping("/summed-rows/{id}")
    @Requires(Scope.READ)
    ModelAndView summedRowsPage(@PathVariable Id id, Paging paging) {
        return Screen.of(
                "sales/summed-rows",
                store.browse(view -> new SummedRows(
                        Links.TO.cause(entries.get(view, id).kind(), id, null),
                        imported.summedRows(view, id, paging))));
    }
}
