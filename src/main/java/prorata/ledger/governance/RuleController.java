package prorata.ledger.governance;

import io.swagger.v3.oas.annotations.Operation;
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
import prorata.platform.access.Requires;
import prorata.platform.access.Scope;
import prorata.platform.idempotency.Call;
import prorata.platform.idempotency.Reply;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.Store;
import prorata.platform.value.Id;
import prorata.platform.value.Name;
import prorata.platform.web.Api;
import prorata.platform.web.NoFields;

@RestController
@RequestMapping(Api.V1 + "/rules")
class RuleController {
    private final Store store;
    private final Governance governance;
    private final Rules rules;

    RuleController(Store store, Governance governance, Rules rules) {
        this.store = store;
        this.governance = governance;
        this.rules = rules;
    }

    @Operation(summary = "Propose a rule, or its next version")
    @PostMapping
    @Requires(Scope.PROPOSE)
    @ResponseStatus(HttpStatus.CREATED)
    Reply<Rule> proposeRule(Call call, @RequestBody RuleRequest request) {
        return governance.propose(call, request);
    }

    @Operation(summary = "Approve someone else's proposal")
    @PostMapping("/{id}/approve")
    @Requires(Scope.APPROVE)
    Reply<Rule> approveRule(Call call, @PathVariable Id id, @RequestBody(required = false) NoFields none) {
        return governance.approve(call, id);
    }

    @Operation(summary = "Reject a version that is not yet in force")
    @PostMapping("/{id}/reject")
    @Requires(Scope.APPROVE)
    Reply<Rule> rejectRule(Call call, @PathVariable Id id, @RequestBody Decision decision) {
        return governance.reject(call, id, decision);
    }

    @Operation(summary = "In an emergency, put someone else's proposal in force at once")
    @PostMapping("/{id}/activate")
    @Requires(Scope.APPROVE)
    Reply<Rule> activateRule(Call call, @PathVariable Id id, @RequestBody Decision decision) {
        return governance.activate(call, id, decision);
    }

    @Operation(summary = "List versions of rules")
    @GetMapping
    @Requires(Scope.READ)
    Page<Rule> listRules(@RequestParam @Nullable Name name, @RequestParam Rule.@Nullable State state, Paging paging) {
        return store.browse(view -> rules.list(view, name, state, paging));
    }

    @Operation(summary = "Get a version of a rule")
    @GetMapping("/{id}")
    @Requires(Scope.READ)
    Rule getRule(@PathVariable Id id) {
        return store.read(view -> rules.get(view, id));
    }
}
