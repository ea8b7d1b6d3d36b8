package prorata.platform.audit;

import io.swagger.v3.oas.annotations.Operation;
import org.jspecify.annotations.Nullable;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import prorata.platform.access.Requires;
import prorata.platform.access.Scope;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.Store;
import prorata.platform.value.Name;
import prorata.platform.web.Api;

@RestController
class AuditController {
    private final Store store;
    private final AuditLog audit;

    AuditController(Store store, AuditLog audit) {
        this.store = store;
        this.audit = audit;
    }

    @Operation(summary = "List the audit log")
    @GetMapping(Api.V1 + "/audit")
    @Requires(Scope.READ)
    Page<AuditRecord> listAudit(
            @RequestParam @Nullable String subject, @RequestParam @Nullable Name principal, Paging paging) {
        return store.browse(view -> audit.list(view, subject, principal, paging));
    }
}
