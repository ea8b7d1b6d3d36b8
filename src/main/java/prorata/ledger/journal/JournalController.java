package prorata.ledger.journal;

import io.swagger.v3.oas.annotations.Operation;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import prorata.platform.access.Requires;
import prorata.platform.access.Scope;
import prorata.platform.store.ListFilter;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.Store;
import prorata.platform.value.Id;
import prorata.platform.value.Name;
import prorata.platform.web.Api;

@RestController
@RequestMapping(Api.V1)
class JournalController {
    private final Store store;
    private final Accounts accounts;
    private final Entries entries;

    JournalController(Store store, Accounts accounts, Entries entries) {
        this.store = store;
        this.accounts = accounts;
        this.entries = entries;
    }

    @Operation(summary = "List accounts by name")
    @GetMapping("/accounts")
    @Requires(Scope.READ)
    Page<Accounts.AccountBalances> listAccounts(@RequestParam @Nullable String prefix, Paging paging) {
        return store.browse(view -> accounts.list(view, prefix, paging));
    }

    @Operation(summary = "Get an account's balances, now or as recorded at a past time")
    @GetMapping("/accounts/{name}")
    @Requires(Scope.READ)
    Accounts.AccountBalances getAccount(@PathVariable String name, @RequestParam("as_of") @Nullable Instant asOf) {
        return store.read(view -> accounts.get(view, new Account(Name.normalise(name)), asOf));
    }

    @Operation(summary = "List an account's postings, with running balances")
    @GetMapping("/accounts/{name}/postings")
    @Requires(Scope.READ)
    Page<Accounts.AccountPosting> listPostings(
            @PathVariable String name, @RequestParam @Nullable String asset, ListFilter filter, Paging paging) {
        return store.browse(view -> accounts.postings(view, new Account(Name.normalise(name)), asset, filter, paging));
    }

    @Operation(summary = "List the journal's entries")
    @GetMapping("/entries")
    @Requires(Scope.READ)
    Page<Entry> listEntries(@RequestParam @Nullable EntryKind kind, ListFilter filter, Paging paging) {
        return store.browse(view -> entries.list(view, kind, filter, paging));
    }

    @Operation(summary = "Get an entry")
    @GetMapping("/entries/{id}")
    @Requires(Scope.READ)
    Entry getEntry(@PathVariable Id id) {
        return store.read(view -> entries.get(view, id));
    }
}
