package prorata.ledger.restatement;

import io.swagger.v3.oas.annotations.Operation;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import prorata.ledger.catalogue.ChangeRequest;
import prorata.ledger.clawback.Correction;
import prorata.ledger.clawback.CorrectionReader;
import prorata.ledger.distribution.Impact;
import prorata.ledger.governance.RuleRequest;
import prorata.platform.access.Requires;
import prorata.platform.access.Scope;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.Store;
import prorata.platform.value.Id;
import prorata.platform.web.Api;
import prorata.platform.web.BodyLimit;

@RestController
@RequestMapping(Api.V1)
class RestatementController {
    private final Store store;
    private final Restatements restatements;
    private final RestatementPreviews previews;
    private final CorrectionReader corrections;

    RestatementController(
            Store store, Restatements restatements, RestatementPreviews previews, CorrectionReader corrections) {
        this.store = store;
        this.restatements = restatements;
        this.previews = previews;
        this.corrections = corrections;
    }

    @Operation(summary = "Show what each payee would gain or lose if this version had split the rule's past sales")
    @GetMapping("/rules/{id}/impact")
    @Requires(Scope.READ)
    Impact getRuleImpact(
            @PathVariable Id id, @RequestParam @Nullable Instant from, @RequestParam @Nullable Instant to) {
        return previews.impactOf(id, from, to);
    }

    @Operation(summary = "Show what a version would do to posted sales, without proposing it")
    @PostMapping("/rules/impact")
    @Requires(Scope.PROPOSE)
    RestatementPreview previewRule(@RequestBody RuleRequest request) {
        return previews.of(request);
    }

    @Operation(summary = "Show what a catalogue change would do to posted sales")
    @GetMapping("/catalogue-changes/{id}/impact")
    @Requires(Scope.READ)
    RestatementPreview getCatalogueChangeImpact(@PathVariable Id id) {
        return previews.ofChange(id);
    }

    @Operation(summary = "Show what changing some items would do to posted sales, without proposing it")
    @PostMapping("/catalogue-changes/impact")
    @Requires(Scope.PROPOSE)
    @BodyLimit(value = ChangeRequest.MAX_BYTES, manyTokens = true)
    RestatementPreview previewCatalogueChange(@RequestBody ChangeRequest request) {
        return previews.of(request);
    }

    @Operation(summary = "List restatements")
    @GetMapping("/restatements")
    @Requires(Scope.READ)
    Page<Restatement> listRestatements(
            @RequestParam(name = "rule_id") @Nullable Id rule, @RequestParam @Nullable Id change, Paging paging) {
        return store.read(view -> restatements.list(view, rule, change, paging));
    }

    @Operation(summary = "Get a restatement, with its progress")
    @GetMapping("/restatements/{id}")
    @Requires(Scope.READ)
    Restatement getRestatement(@PathVariable Id id) {
        return store.read(view -> restatements.get(view, id));
    }

    @Operation(summary = "List what a restatement has given each payee, or taken")
    @GetMapping("/restatements/{id}/payees")
    @Requires(Scope.READ)
    Page<Restatement.PayeeCorrection> listRestatedPayees(@PathVariable Id id, Paging paging) {
        return store.browse(view -> restatements.payees(view, id, paging));
    }

    @Operation(summary = "List corrections")
    @GetMapping("/corrections")
    @Requires(Scope.READ)
    Page<Correction> listCorrections(
            @RequestParam @Nullable Id corrects, @RequestParam @Nullable Id restatement, Paging paging) {
        return store.browse(view -> corrections.list(view, corrects, restatement, paging));
    }

    @Operation(summary = "Get a correction")
    @GetMapping("/corrections/{id}")
    @Requires(Scope.READ)
    Correction getCorrection(@PathVariable Id id) {
        return store.read(view -> corrections.get(view, id));
    }
}
