package prorata.intake.matching;

import io.swagger.v3.oas.annotations.Operation;
import jakarta.servlet.http.HttpServletRequest;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;
import prorata.intake.matching.MatchLine.MatchStatus;
import prorata.intake.salesfile.FileRequest;
import prorata.platform.access.Requires;
import prorata.platform.access.Scope;
import prorata.platform.idempotency.Call;
import prorata.platform.idempotency.Reply;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.Store;
import prorata.platform.table.Upload;
import prorata.platform.value.Id;
import prorata.platform.web.Api;
import prorata.platform.web.ReadsQuery;

@RestController
@RequestMapping(Api.V1)
class StatementMatchController {
    private final Store store;
    private final StatementMatches matches;

    StatementMatchController(Store store, StatementMatches matches) {
        this.store = store;
        this.matches = matches;
    }

    @Operation(summary = "Compare a provider's file, sent as the body, with the distributions by reference")
    @PostMapping("/statement-matches")
    @Requires(Scope.IMPORT)
    @ReadsQuery
    @ResponseStatus(HttpStatus.CREATED)
    Reply<StatementMatch> createStatementMatch(Call call, HttpServletRequest request) {
        MatchOptions options = MatchOptions.take(FileRequest.options(request));
        try (Upload upload = FileRequest.body(request)) {
            return matches.match(call, upload, options);
        }
    }

    @Operation(summary = "List statement matches, without their lines")
    @GetMapping("/statement-matches")
    @Requires(Scope.READ)
    Page<StatementMatch> listStatementMatches(Paging paging) {
        return store.read(view -> matches.list(view, paging));
    }

    @Operation(summary = "Get a statement match")
    @GetMapping("/statement-matches/{id}")
    @Requires(Scope.READ)
    StatementMatch getStatementMatch(@PathVariable Id id) {
        return store.read(view -> matches.get(view, id));
    }

    @Operation(summary = "List all lines of a statement match, or those of one status")
    @GetMapping("/statement-matches/{id}/lines")
    @Requires(Scope.READ)
    Page<MatchLine> listStatementMatchLines(
            @PathVariable Id id, @RequestParam @Nullable MatchStatus status, Paging paging) {
        return store.read(view -> matches.lines(view, id, status, paging));
    }
}
