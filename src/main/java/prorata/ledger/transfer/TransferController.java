package prorata.ledger.transfer;

import io.swagger.v3.oas.annotations.Operation;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;
import prorata.ledger.journal.Annotations;
import prorata.platform.access.Requires;
import prorata.platform.access.Scope;
import prorata.platform.idempotency.Batch;
import prorata.platform.idempotency.Call;
import prorata.platform.idempotency.Reply;
import prorata.platform.store.ListFilter;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.Store;
import prorata.platform.value.Id;
import prorata.platform.web.Api;
import prorata.platform.web.BodyLimit;
import prorata.platform.web.MovesMoney;

@RestController
@RequestMapping(Api.V1 + "/transfers")
class TransferController {
    private final Store store;
    private final Transfers transfers;

    TransferController(Store store, Transfers transfers) {
        this.store = store;
        this.transfers = transfers;
    }

    @Operation(summary = "Move money between accounts, in one or more legs")
    @PostMapping
    @Requires(Scope.WRITE)
    @ResponseStatus(HttpStatus.CREATED)
    Reply<Transfer> createTransfer(@MovesMoney Call call, @RequestBody TransferRequest request) {
        return transfers.create(call, request).in(store);
    }

    @Operation(summary = "Make up to 1,000 transfers, which succeed or fail singly")
    @PostMapping("/batch")
    @Requires(Scope.WRITE)
    @BodyLimit(Batch.MAX_BYTES)
    Reply<Batch.Results> createTransfers(Call call, @RequestBody Batch<TransferRequest> batch) {
        return batch.run(store, call, transfers::create);
    }

    @Operation(summary = "Undo a transfer with a new one, once")
    @PostMapping("/{id}/reversal")
    @Requires(Scope.WRITE)
    @ResponseStatus(HttpStatus.CREATED)
    Reply<Transfer> reverseTransfer(
            @MovesMoney Call call, @PathVariable Id id, @RequestBody(required = false) Annotations request) {
        return transfers.reverse(call, id, request).in(store);
    }

    @Operation(summary = "List transfers and reversals")
    @GetMapping
    @Requires(Scope.READ)
    Page<Transfer> listTransfers(ListFilter filter, Paging paging) {
        return store.browse(view -> transfers.list(view, filter, paging));
    }

    @Operation(summary = "Get a transfer")
    @GetMapping("/{id}")
    @Requires(Scope.READ)
    Transfer getTransfer(@PathVariable Id id) {
        return store.read(view -> transfers.get(view, id));
    }
}
