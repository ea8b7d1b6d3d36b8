package prorata.console.books;

import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.servlet.ModelAndView;
import prorata.books.reconciliation.NotedHeads;
import prorata.books.reconciliation.Reconciliations;
import prorata.console.page.Form;
import prorata.console.page.Screen;
import prorata.platform.access.Requires;
import prorata.platform.access.Scope;
import prorata.platform.store.Paging;
import prorata.platform.store.Store;
import prorata.platform.value.Id;

@Controller
@RequestMapping("/reconciliations")
class ReconciliationPages {
    private final Store store;
    private final Reconciliations reconciliations;

    ReconciliationPages(Store store, Reconciliations reconciliations) {
        this.store = store;
        this.reconciliations = reconciliations;
    }

    @GetMapping
    @Requires(Scope.READ)
    ModelAndView reconciliationsPage(Paging paging) {
        return Screen.of("books/reconciliations", store.read(view -> reconciliations.list(view, paging.newestFirst())));
    }

    @PostMapping
    @Requires(Scope.ADMIN)
    ModelAndView reconcileNow(Form form, Paging paging) {
        return form.submit(
                () -> Screen.redirect("/reconciliations/"
                        + reconciliations
                                .run(form.call(), NotedHeads.NONE)
                                .value()
                                .id()),
                () -> reconciliationsPage(paging));
    }

    @GetMapping("/{id}")
    @Requires(Scope.READ)
    ModelAndView reconciliationPage(@PathVariable Id id) {
        return Screen.of("books/reconciliation", store.read(view -> reconciliations.get(view, id)));
    }
}
