package prorata.platform.workflow;

import io.swagger.v3.oas.annotations.Operation;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import prorata.platform.access.Requires;
import prorata.platform.access.Scope;
import prorata.platform.idempotency.Call;
import prorata.platform.idempotency.Reply;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.Store;
import prorata.platform.web.Api;

@RestController
@RequestMapping(Api.V1 + "/workflows")
class WorkflowController {
    private final Store store;
    private final WorkflowQueue queue;

    WorkflowController(Store store, WorkflowQueue queue) {
        this.store = store;
        this.queue = queue;
    }

    @Operation(summary = "List workflow instances; parked=true gives those that wait for an operator")
    @GetMapping
    @Requires(Scope.READ)
    Page<Instance> listWorkflows(
            @RequestParam @Nullable String name, @RequestParam(defaultValue = "false") boolean parked, Paging paging) {
        return store.browse(view -> queue.list(view, name, parked, paging));
    }

    @Operation(summary = "Get a workflow instance, such as payout:7")
    @GetMapping("/{id}")
    @Requires(Scope.READ)
    Instance getWorkflow(@PathVariable String id) {
        return store.read(view -> queue.get(view, id));
    }

    @Operation(summary = "Get the history of all executions, or of one")
    @GetMapping("/{id}/history")
    @Requires(Scope.READ)
    Page<HistoryEvent> getWorkflowHistory(
            @PathVariable String id, @RequestParam @Nullable Integer execution, Paging paging) {
        List<HistoryEvent> history = store.read(view -> queue.history(view, id));
        return HistoryEvent.page(
                history.stream()
                        .filter(event -> execution == null || event.execution() == execution)
                        .toList(),
                paging);
    }

    @Operation(summary = "Try a parked instance again")
    @PostMapping("/{id}/retry")
    @Requires(Scope.ADMIN)
    Reply<Instance> retryWorkflow(Call call, @PathVariable String id) {
        return queue.retry(call, id).in(store).with(getWorkflow(id));
    }
}
