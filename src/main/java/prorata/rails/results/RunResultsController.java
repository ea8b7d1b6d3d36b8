package prorata.rails.results;

import io.swagger.v3.oas.annotations.Operation;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RestController;
import prorata.ledger.payoutrun.RunOutcomes;
import prorata.ledger.payoutrun.RunResults;
import prorata.platform.access.Requires;
import prorata.platform.access.Scope;
import prorata.platform.idempotency.Batch;
import prorata.platform.idempotency.Call;
import prorata.platform.idempotency.Reply;
import prorata.platform.value.Id;
import prorata.platform.web.Api;
import prorata.platform.web.BodyLimit;
import prorata.platform.web.JsonOrFile;

@RestController
class RunResultsController {
    /** @param results one for each that was sent as JSON; none for a file */
    record RecordedResults(
            List<Batch.Result> results, @Nullable ResultsReport file) {}

    private final RunOutcomes outcomes;
    private final ResultFiles files;

    RunResultsController(RunOutcomes outcomes, ResultFiles files) {
        this.outcomes = outcomes;
        this.files = files;
    }

    @Operation(
            summary =
                    "Record the bank's results, which succeed or fail singly: as JSON, pain.002, NACHA returns or a table")
    @PostMapping(Api.V1 + "/payout-runs/{id}/results")
    @Requires(Scope.PAYOUT)
    @BodyLimit(Batch.MAX_BYTES)
    Reply<RecordedResults> recordPayoutRunResults(
            Call call, @PathVariable Id id, @RequestBody JsonOrFile<RunResults> body) {
        RunResults json = body.json();
        if (json == null) {
            Reply<ResultsReport> reply = files.record(call, id, body::file);
            return reply.with(new RecordedResults(List.of(), reply.value()));
        }
        Reply<Batch.Results> reply = outcomes.record(call, id, json);
        return reply.with(new RecordedResults(reply.value().results(), null));
    }
}
