package prorata.console.admin;

import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.servlet.ModelAndView;
import prorata.console.page.Form;
import prorata.console.page.Screen;
import prorata.platform.access.Requires;
import prorata.platform.access.Scope;
import prorata.platform.audit.AuditLog;
import prorata.platform.store.Paging;
import prorata.platform.store.Store;
import prorata.platform.value.Name;

@Controller
class AuditPages {
    private final Store store;
    private final AuditLog audit;

    AuditPages(Store store, AuditLog audit) {
        this.store = store;
        this.audit = audit;
    }

    @GetMapping("/audit")
    @Requires(Scope.READ)
    ModelAndView auditPage(Form form, Paging paging) {
        return Screen.of(
                "admin/audit",
                store.browse(view -> audit.list(
                        view, form.text("subject"), form.read("principal", Name::new), paging.newestFirst())));
    }
}
