package prorata.operations.backup;

import io.swagger.v3.oas.annotations.Operation;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;
import prorata.platform.access.Requires;
import prorata.platform.access.Scope;
import prorata.platform.idempotency.Call;
import prorata.platform.idempotency.Reply;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.value.Id;
import prorata.platform.web.Api;
import prorata.platform.web.NoFields;

@RestController
@RequestMapping(Api.V1 + "/backups")
class BackupController {
    private final Backups backups;

    BackupController(Backups backups) {
        this.backups = backups;
    }

    @Operation(summary = "Take a snapshot of a SQLite ledger, and answer once it is verified and on disk")
    @PostMapping
    @Requires(Scope.ADMIN)
    @ResponseStatus(HttpStatus.CREATED)
    Reply<Backup> takeBackup(Call call, @RequestBody(required = false) NoFields none) {
        return backups.take(call);
    }

    @Operation(summary = "List the snapshots on disk")
    @GetMapping
    @Requires(Scope.READ)
    Page<Backup> listBackups(Paging paging) {
        return backups.list(paging);
    }

    @Operation(summary = "Describe a snapshot")
    @GetMapping("/{id}")
    @Requires(Scope.READ)
    Backup getBackup(@PathVariable Id id) {
        return backups.get(id);
    }
}
