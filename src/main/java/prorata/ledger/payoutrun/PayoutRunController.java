package prorata.ledger.payoutrun;

import io.swagger.v3.oas.annotations.Operation;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;
import prorata.ledger.payout.PayoutNote;
import prorata.ledger.payout.RetriedPayout;
import prorata.platform.access.Requires;
import prorata.platform.access.Scope;
import prorata.platform.idempotency.Call;
import prorata.platform.idempotency.Reply;
import prorata.platform.store.ListFilter;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.Store;
import prorata.platform.value.Id;
import prorata.platform.web.Api;
import prorata.platform.web.Download;
import prorata.platform.web.JsonAnswers;
import prorata.platform.web.MovesMoney;
import prorata.platform.web.NoFields;

@RestController
@RequestMapping(Api.V1 + "/payout-runs")
class PayoutRunController {
    private final Store store;
    private final PayoutRuns runs;
    private final BankFiles files;
    private final RunOutcomes outcomes;

    PayoutRunController(Store store, PayoutRuns runs, BankFiles files, RunOutcomes outcomes) {
        this.store = store;
        this.runs = runs;
        this.files = files;
        this.outcomes = outcomes;
    }

    @Operation(summary = "Hold a payout for every eligible payee")
    @PostMapping
    @Requires(Scope.PAYOUT)
    @ResponseStatus(HttpStatus.CREATED)
    Reply<PayoutRun> startPayoutRun(@MovesMoney Call call, @RequestBody PayoutRunRequest request) {
        return runs.start(call, request);
    }

    @Operation(summary = "Get the bank's file; the run's payouts can then no longer be cancelled")
    @PostMapping("/{id}/export")
    @Requires(Scope.PAYOUT)
    @Download({"text/csv", "application/xml", "text/plain", "application/zip"})
    void exportPayoutRun(
            Call call,
            @PathVariable Id id,
            @RequestParam("execute_on") @Nullable String executeOn,
            @RequestParam @Nullable String version,
            @RequestBody(required = false) NoFields none,
            HttpServletResponse response)
            throws IOException {
        JsonAnswers.markReplay(files.export(call, id, ExportOptions.parse(executeOn, version)), response);
        files.send(id, response);
    }

    @Operation(summary = "Approve a run that another principal started")
    @PostMapping("/{id}/approve")
    @Requires(Scope.APPROVE)
    Reply<PayoutRun> approvePayoutRun(Call call, @PathVariable Id id, @RequestBody(required = false) NoFields none) {
        return runs.approve(call, id).in(store);
    }

    @Operation(summary = "Complete every exported payout that has no result; a later rejection is then a return")
    @PostMapping("/{id}/complete")
    @Requires(Scope.PAYOUT)
    Reply<PayoutRun> completePayoutRun(Call call, @PathVariable Id id, @RequestBody(required = false) PayoutNote note) {
        return outcomes.complete(call, id, note).with(store.read(view -> runs.get(view, id)));
    }

    @Operation(summary = "List the payees who had money available and whom a run did not pay, each with the reason")
    @GetMapping("/{id}/left-out")
    @Requires(Scope.READ)
    Page<LeftOut> listLeftOut(@PathVariable Id id, Paging paging) {
        return store.browse(view -> runs.leftOut(view, id, paging));
    }

    @Operation(summary = "List payout runs")
    @GetMapping
    @Requires(Scope.READ)
    Page<PayoutRun> listPayoutRuns(ListFilter filter, Paging paging) {
        return store.browse(view -> runs.list(view, filter, paging));
    }

    @Operation(summary = "Get a payout run")
    @GetMapping("/{id}")
    @Requires(Scope.READ)
    PayoutRun getPayoutRun(@PathVariable Id id) {
        return store.read(view -> runs.get(view, id));
    }

    @Operation(summary = "List the payouts that a retry has taken out of a run, as they were in it")
    @GetMapping("/{id}/retried")
    @Requires(Scope.READ)
    Page<RetriedPayout> listRetriedPayouts(@PathVariable Id id, Paging paging) {
        return store.browse(view -> runs.retried(view, id, paging));
    }
}
