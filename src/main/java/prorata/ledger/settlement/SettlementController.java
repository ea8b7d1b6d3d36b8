package prorata.ledger.settlement;

import io.swagger.v3.oas.annotations.Operation;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RestController;
import prorata.platform.access.Requires;
import prorata.platform.access.Scope;
import prorata.platform.idempotency.Call;
import prorata.platform.idempotency.Reply;
import prorata.platform.web.Api;
import prorata.platform.web.NoFields;

@RestController
class SettlementController {
    private final Settlements settlements;

    SettlementController(Settlements settlements) {
        this.settlements = settlements;
    }

    @Operation(summary = "Settle the earnings whose hold has passed, for up to 20 seconds")
    @PostMapping(Api.V1 + "/settlements")
    @Requires(Scope.WRITE)
    Reply<Settlement> settle(Call call, @RequestBody(required = false) NoFields none) {
        return settlements.settle(call);
    }
}
