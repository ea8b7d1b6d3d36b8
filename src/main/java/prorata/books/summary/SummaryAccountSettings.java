package prorata.books.summary;

import org.springframework.stereotype.Service;
import prorata.platform.access.Caller;
import prorata.platform.audit.AuditLog;
import prorata.platform.json.Json;
import prorata.platform.store.OperationClass;
import prorata.platform.store.Store;
import prorata.platform.store.View;

@Service
public class SummaryAccountSettings {
    private final Store store;
    private final AuditLog audit;

    SummaryAccountSettings(Store store, AuditLog audit) {
        this.store = store;
        this.audit = audit;
    }

    public SummaryAccounts get(View view) {
        return view.one(
                        "SELECT accounts FROM summary_accounts WHERE id = 1",
                        row -> Json.stored(row.text("accounts"), SummaryAccounts.class))
                .orElse(SummaryAccounts.DEFAULTS);
    }

    public SummaryAccounts set(Caller caller, SummaryAccounts accounts) {
        String json = Json.text(accounts);
        store.change(OperationClass.GOVERNANCE, tx -> {
            if (!accounts.equals(get(tx))) {
                tx.update(
                        "INSERT INTO summary_accounts (id, accounts) VALUES (1, ?) ON CONFLICT (id) DO UPDATE SET accounts = excluded.accounts",
                        json);
                audit.record(tx, caller, "summary_accounts.changed", "summary_accounts", "Set them to " + json);
            }
        });
        return accounts;
    }
}
