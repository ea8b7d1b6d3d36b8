package prorata.platform.keys;

import java.util.List;
import java.util.Optional;
import prorata.platform.store.Page;
import prorata.platform.store.Paging;
import prorata.platform.store.Row;
import prorata.platform.store.Select;
import prorata.platform.store.Transaction;
import prorata.platform.store.View;
import prorata.platform.value.Hash;
import prorata.platform.value.Id;
import prorata.platform.value.Name;

final class KeyTable {
    private KeyTable() {}

    static void insert(Transaction tx, ApiKey key, Hash secretHash) {
        tx.defer(
                "INSERT INTO api_keys (id, secret_hash, principal, scopes, issued_by, created_at) VALUES (?, ?, ?, ?, ?, ?)",
                key.id(),
                secretHash,
                key.principal(),
                String.join("\n", key.scopes()),
                key.issuedBy(),
                key.createdAt());
    }

    static boolean revoke(Transaction tx, Id id) {
        return tx.update("UPDATE api_keys SET revoked_at = ? WHERE id = ? AND revoked_at IS NULL", tx.now(), id) == 1;
    }

    static Optional<ApiKey> find(View view, Id id) {
        return view.one("SELECT * FROM api_keys WHERE id = ?", KeyTable::read, id);
    }

    static Optional<ApiKey> findBySecret(View view, Hash secretHash) {
        return view.one("SELECT * FROM api_keys WHERE secret_hash = ?", KeyTable::read, secretHash);
    }

    static List<ApiKey> liveIssuedBy(View view, Name issuer) {
        return view.list("SELECT * FROM api_keys WHERE issued_by = ? AND revoked_at IS NULL", KeyTable::read, issuer);
    }

    static List<ApiKey> liveWith(View view, String scope) {
        return view
                .list(
                        "SELECT * FROM api_keys WHERE revoked_at IS NULL AND replace(scopes, ?, '') <> scopes ORDER BY id",
                        KeyTable::read,
                        scope)
                .stream()
                .filter(key -> key.scopes().contains(scope))
                .toList();
    }

    static void setScopes(Transaction tx, Id id, List<String> scopes) {
        tx.update("UPDATE api_keys SET scopes = ? WHERE id = ?", String.join("\n", scopes), id);
    }

    static boolean hasEverIssued(View view, Name issuer) {
        return view.exists("SELECT 1 FROM api_keys WHERE issued_by = ?", issuer);
    }

    static Page<ApiKey> page(View view, Paging paging) {
        return new Select("SELECT * FROM api_keys").pageById(view, paging, KeyTable::read);
    }

    private static ApiKey read(Row row) {
        return new ApiKey(
                row.id("id"),
                row.name("principal"),
                row.text("scopes").lines().toList(),
                null,
                row.name("issued_by"),
                row.time("created_at"),
                row.timeOrNull("revoked_at"));
    }
}
