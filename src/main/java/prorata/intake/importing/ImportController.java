package prorata.intake.importing;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.swagger.v3.oas.annotations.Operation;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;
import prorata.intake.importing.Import.ImportState;
import prorata.intake.salesfile.Fault;
import prorata.intake.salesfile.Faults;
import prorata.intake.salesfile.FileRequest;
import prorata.intake.salesfile.GivenOptions;
import prorata.ledger.clawback.Clawback;
import prorata.ledger.distribution.Distribution;
import prorata.ledger.distribution.SummedLine;
import prorata.platform.access.Requires;
import prorata.platform.access.Scope;
import prorata.platform.idempotency.Call;
import prorata.platform.idempotency.Reply;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.Store;
import prorata.platform.table.Table;
import prorata.platform.table.Upload;
import prorata.platform.value.Id;
import prorata.platform.web.Api;
import prorata.platform.web.JsonAnswers;
import prorata.platform.web.MovesMoney;
import prorata.platform.web.Problem;
import prorata.platform.web.ReadsQuery;

@RestController
@RequestMapping(Api.V1)
class ImportController {
    /** A problem that also has the fields of the import. */
    private record Rejection(
            @JsonUnwrapped Problem problem, @JsonUnwrapped Import outcome) {}

    private final Store store;
    private final Imports imports;
    private final ImportUndos undos;
    private final ImportedEntries entries;

    ImportController(Store store, Imports imports, ImportUndos undos, ImportedEntries entries) {
        this.store = store;
        this.imports = imports;
        this.undos = undos;
        this.entries = entries;
    }

    @Operation(
            summary =
                    "Import sales and refunds from the body: CSV, TSV, .xlsx, .xls or .ods, plain or in a gzip or zip")
    @PostMapping("/imports")
    @Requires(Scope.IMPORT)
    @ReadsQuery
    void createImport(Call call, HttpServletRequest request, HttpServletResponse response) throws IOException {
        GivenOptions given = FileRequest.options(request);
        boolean waits = given.flag("wait");
        ImportOptions options = ImportOptions.take(given);
        Reply<Import> reply;
        try (Upload upload = FileRequest.body(request)) {
            reply = imports.start(call, upload, options);
        }
        if (waits && !reply.value().state().isFinished()) {
            reply = reply.with(imports.finish(reply.value().id()));
        }
        if (call.dryRun()) {
            sendOutcome(response, HttpServletResponse.SC_OK, reply);
        } else {
            response.setHeader("Location", Api.V1 + "/imports/" + reply.value().id());
            sendOutcome(response, waits ? HttpServletResponse.SC_CREATED : HttpServletResponse.SC_ACCEPTED, reply);
        }
    }

    @Operation(summary = "Take back all that an import posted, so that its file can be imported again")
    @PostMapping("/imports/{id}/undo")
    @Requires(Scope.ADJUST)
    Reply<Import> undoImport(@MovesMoney Call call, @PathVariable Id id, @RequestBody UndoRequest request) {
        Reply<Import> reply = undos.start(call, id, request);
        return call.dryRun() ? reply : reply.with(imports.hasten(reply.value()));
    }

    @Operation(summary = "List imports")
    @GetMapping("/imports")
    @Requires(Scope.READ)
    Page<Import> listImports(Paging paging) {
        return store.read(view -> imports.list(view, paging));
    }

    @Operation(summary = "Get an import, with its progress")
    @GetMapping("/imports/{id}")
    @Requires(Scope.READ)
    Import getImport(@PathVariable Id id) {
        return store.read(view -> imports.get(view, id));
    }

    @Operation(summary = "List the rows of an import that were bad or refused")
    @GetMapping("/imports/{id}/faults")
    @Requires(Scope.READ)
    Page<Fault> listImportFaults(@PathVariable Id id, Paging paging) {
        return store.read(view -> imports.faults(view, id, paging));
    }

    @Operation(summary = "List the sales that an import posted")
    @GetMapping("/imports/{id}/distributions")
    @Requires(Scope.READ)
    Page<Distribution> listImportedDistributions(@PathVariable Id id, Paging paging) {
        return store.browse(view -> entries.sales(view, id, paging));
    }

    @Operation(summary = "List the refunds that an import posted")
    @GetMapping("/imports/{id}/clawbacks")
    @Requires(Scope.READ)
    Page<Clawback> listImportedClawbacks(@PathVariable Id id, Paging paging) {
        return store.browse(view -> entries.refunds(view, id, paging));
    }

    @Operation(summary = "List the rows of a file that a summarised sale or refund is the sum of")
    @GetMapping("/entries/{id}/summed-rows")
    @Requires(Scope.READ)
    Page<SummedLine> listSummedRows(@PathVariable Id id, Paging paging) {
        return store.browse(view -> entries.summedRows(view, id, paging));
    }

    @Operation(summary = "List feeds, each with the options of its last import")
    @GetMapping("/feeds")
    @Requires(Scope.READ)
    Page<FeedChoices> listFeeds(Paging paging) {
        return store.browse(view -> imports.feeds(view, paging));
    }

    /** A 202 promises nothing of the outcome, so only the other statuses give way to a problem. */
    private static void sendOutcome(HttpServletResponse response, int status, Reply<Import> reply) throws IOException {
        Import outcome = reply.value();
        JsonAnswers.markReplay(reply, response);
        if (outcome.state() == ImportState.REJECTED && status != HttpServletResponse.SC_ACCEPTED) {
            Problem problem = Problem.of(Table.invalid(
                    Faults.summary(outcome.failed(), outcome.faults().get(0)) + " Nothing was posted."));
            response.setStatus(problem.status());
            JsonAnswers.send(response, Problem.MEDIA_TYPE, new Rejection(problem, outcome));
        } else {
            response.setStatus(status);
            JsonAnswers.send(response, "application/json", outcome);
        }
    }
}
