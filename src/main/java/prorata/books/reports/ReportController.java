package prorata.books.reports;

import io.swagger.v3.oas.annotations.Operation;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import prorata.ledger.journal.EntryKind;
import prorata.platform.access.Requires;
import prorata.platform.access.Scope;
import prorata.platform.value.Name;
import prorata.platform.web.Api;
import prorata.platform.web.Download;

@RestController
@RequestMapping(Api.V1)
class ReportController {
    private final Statements statements;
    private final TrialBalances trialBalances;
    private final JournalExports journal;

    ReportController(Statements statements, TrialBalances trialBalances, JournalExports journal) {
        this.statements = statements;
        this.trialBalances = trialBalances;
        this.journal = journal;
    }

    @Operation(summary = "Get a payee's opening balance, movements and closing balance, as json, csv or html")
    @GetMapping("/payees/{payee}/statement")
    @Requires(value = Scope.READ, orOwnPayee = true)
    @Download({"application/json", "text/csv", "text/html"})
    void getStatement(
            @PathVariable Name payee,
            @RequestParam @Nullable String asset,
            @RequestParam @Nullable Instant from,
            @RequestParam @Nullable Instant to,
            @RequestParam(defaultValue = "occurred") Statement.Basis basis,
            @RequestParam(defaultValue = "json") ReportFormat format,
            HttpServletResponse response)
            throws IOException {
        statements
                .document(payee, new ReportFilter(asset, from, to), basis, format)
                .send(response);
    }

    @Operation(summary = "Get every balance as a debit or a credit, with totals, as json or csv")
    @GetMapping("/exports/trial-balance")
    @Requires(Scope.READ)
    @Download({"application/json", "text/csv"})
    void exportTrialBalance(
            @RequestParam @Nullable String asset,
            @RequestParam("as_of") @Nullable Instant asOf,
            @RequestParam(defaultValue = "json") ReportFormat format,
            HttpServletResponse response)
            throws IOException {
        trialBalances.document(asset, asOf, format).send(response);
    }

    @Operation(summary = "Export the journal as csv, hledger or json")
    @GetMapping("/exports/journal")
    @Requires(Scope.READ)
    @Download({"text/csv", "text/plain", "application/json"})
    void exportJournal(
            @RequestParam @Nullable String asset,
            @RequestParam @Nullable Instant from,
            @RequestParam @Nullable Instant to,
            @RequestParam @Nullable EntryKind kind,
            @RequestParam @Nullable String reference,
            @RequestParam(defaultValue = "csv") ReportFormat format,
            HttpServletResponse response)
            throws IOException {
        journal.document(new JournalFilter(new ReportFilter(asset, from, to), kind, reference), format)
                .send(response);
    }
}
