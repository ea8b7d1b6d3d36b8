package prorata.rails.results;

import prorata.platform.web.JsonOrFile;
import prorata.ledger.payoutrun.RunResults;
import prorata.platform.idempotency.Batch;
import java.util.List;
import prorata.platform.web.BodyLimit;
import org.springframework.web.bind.annotation.PostMapping;
import prorata.platform.web.Api;
import prorata.platform.idempotency.Call;
import prorata.platform.access.Requires;
import prorata.ledger.payoutrun.RunOutcomes;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.bind.annotation.PathVariable;
import prorata.platform.idempotency.Reply;
import org.jspecify.annotations.Nullable;
import prorata.platform.access.Scope;
import prorata.platform.value.Id;
import io.swagger.v3.oas.annotations.Operation;
import org.springframework.web.bind.annotation.RequestBody;

@RestController
class RunResultsController {
    /** @param results one for each that was sent as JSON; none for a file */
    record RecordedResults(List<Batch.Result> results, @Nullable ResultsReport file) {}

    private final RunOutcomes outcomes;
    private final ResultFiles files;

    RunResultsController(RunOutcomes outcomes, ResultFiles files) {
        this.outcomes = outcomes;
        this.files = files;
    }

    @Operation(summary = "Record the bank's results, which succeed or fail singly: as JSON, pain.002, NACHA returns or a table")
    @PostMapping(Api.V1 + "/payout-runs/{id}/results")
    @Requires(Scope.PAYOUT)
    @BodyLimit(Batch.MAX_BYTES)
    Reply<RecordedResults> recordPayoutRunResults(Call call, @PathVariable Id id, @RequestBody JsonOrFile<RunResults> body) {
        RunResults json = body.json();
        if (json == null) {
            Reply<ResultsReport> reply = files.record(call, id, body::file);
            return reply.with(new RecordedResults(List.of(), reply.value()));
        }
        Reply<Batch.Results> reply = outcomes.record(call, id, json);
        return reply.with(new RecordedResults(reply.value().results(), null));
    }
}
