package prorata.console.overview;

import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.servlet.ModelAndView;
import prorata.console.page.Screen;
import prorata.operations.restore.Restorations;
import prorata.platform.access.Requires;
import prorata.platform.access.Scope;
import prorata.platform.store.Store;
import prorata.platform.value.Id;

@Controller
class RestorePages {
    private final Store store;
    private final Restorations restorations;

    RestorePages(Store store, Restorations restorations) {
        this.store = store;
        this.restorations = restorations;
    }

    @GetMapping("/restores/{id}")
    @Requires(Scope.READ)
    ModelAndView restorePage(@PathVariable Id id) {
        return Screen.of("overview/restore", store.read(view -> restorations.get(view, id)));
    }
}
