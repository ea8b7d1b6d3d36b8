package prorata.books.summary;

import io.swagger.v3.oas.annotations.Operation;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import prorata.platform.access.Caller;
import prorata.platform.access.Requires;
import prorata.platform.access.Scope;
import prorata.platform.store.Store;
import prorata.platform.web.Api;
import prorata.platform.web.Download;

@RestController
@RequestMapping(Api.V1)
class SummaryController {
    private final Store store;
    private final SummaryJournals journals;
    private final SummaryAccountSettings settings;

    SummaryController(Store store, SummaryJournals journals, SummaryAccountSettings settings) {
        this.store = store;
        this.journals = journals;
        this.settings = settings;
    }

    @Operation(summary = "Get a period as one balanced entry a currency, for an accounting program")
    @GetMapping("/periods/{id}/journal")
    @Requires(Scope.READ)
    @Download("text/csv")
    void getSummaryJournal(
            @PathVariable String id,
            @RequestParam(defaultValue = "csv") SummaryFormat format,
            @RequestParam @Nullable String currency,
            HttpServletResponse response)
            throws IOException {
        format.send(journals.of(id, currency), response);
    }

    @Operation(summary = "Get the accounts that the summary journal posts to")
    @GetMapping("/summary-accounts")
    @Requires(Scope.READ)
    SummaryAccounts getSummaryAccounts() {
        return store.read(settings::get);
    }

    @Operation(summary = "Set the accounts that the summary journal posts to")
    @PutMapping("/summary-accounts")
    @Requires(Scope.ADMIN)
    SummaryAccounts setSummaryAccounts(Caller caller, @RequestBody SummaryAccounts accounts) {
        return settings.set(caller, accounts);
    }
}
