package prorata.books.period;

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
import prorata.platform.access.Caller;
import prorata.platform.access.Requires;
import prorata.platform.access.Scope;
import prorata.platform.idempotency.Call;
import prorata.platform.idempotency.Reply;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.Store;
import prorata.platform.value.Name;
import prorata.platform.web.Api;
import prorata.platform.web.Download;

@RestController
@RequestMapping(Api.V1)
class PeriodController {
    private final Store store;
    private final Periods periods;
    private final PeriodStatements statements;
    private final StatementFiles files;

    PeriodController(Store store, Periods periods, PeriodStatements statements, StatementFiles files) {
        this.store = store;
        this.periods = periods;
        this.statements = statements;
        this.files = files;
    }

    @Operation(summary = "Close all that has been recorded since the last close, and make each payee's statement")
    @PostMapping("/periods")
    @Requires(Scope.PAYOUT)
    @ResponseStatus(HttpStatus.CREATED)
    Reply<Period> closePeriod(Call call, @RequestBody PeriodRequest request) {
        return periods.close(call, request);
    }

    @Operation(summary = "List the periods that are closing or closed")
    @GetMapping("/periods")
    @Requires(Scope.READ)
    Page<Period> listPeriods(Paging paging) {
        return store.read(view -> periods.list(view, paging));
    }

    @Operation(summary = "Get a period; the one that is not yet closed has the id open")
    @GetMapping("/periods/{id}")
    @Requires(Scope.READ)
    Period getPeriod(@PathVariable String id) {
        return store.read(view -> periods.get(view, id));
    }

    @Operation(summary = "List each payee's totals, and whether their statement was sent; a payee key gets its own")
    @GetMapping("/periods/{id}/statements")
    @Requires(value = Scope.READ, orOwnPayee = true)
    Page<ListedStatement> listPeriodStatements(
            Caller caller, @PathVariable String id, @RequestParam @Nullable Name payee, Paging paging) {
        return statements.list(id, caller.narrow(payee), paging).map(listed -> listed.shownTo(caller));
    }

    @Operation(summary = "Get a statement: its summary as json, html or pdf, or its lines as csv or xlsx")
    @GetMapping("/periods/{id}/statements/{payee}")
    @Requires(value = Scope.READ, orOwnPayee = true)
    @Download({
        "application/json",
        "text/html",
        "application/pdf",
        "text/csv",
        "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
    })
    void getPeriodStatement(
            @PathVariable String id,
            @PathVariable Name payee,
            @RequestParam(defaultValue = "json") StatementFormat format,
            HttpServletResponse response)
            throws IOException {
        files.send(id, payee, format, response);
    }

    @Operation(summary = "Get a zip of a period's statements, in one format or several with commas between")
    @GetMapping("/periods/{id}/archive")
    @Requires(Scope.READ)
    @Download("application/zip")
    void getPeriodArchive(
            @PathVariable String id, @RequestParam(defaultValue = "pdf") String format, HttpServletResponse response)
            throws IOException {
        files.sendArchive(id, StatementFormat.listed(format), response);
    }

    @Operation(summary = "List a payee's statements of closed periods")
    @GetMapping("/payees/{payee}/statements")
    @Requires(value = Scope.READ, orOwnPayee = true)
    Page<ListedStatement> listPayeeStatements(Caller caller, @PathVariable Name payee, Paging paging) {
        return store.read(view -> statements.ofPayee(view, payee, paging)).map(listed -> listed.shownTo(caller));
    }
}
